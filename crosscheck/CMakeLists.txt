selfforce_module(crosscheck PUBLIC selfforce::solver1d selfforce::solver2d selfforce::analytic
  PRIVATE selfforce::reference)
