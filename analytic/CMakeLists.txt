selfforce_module(analytic PUBLIC selfforce::background)
