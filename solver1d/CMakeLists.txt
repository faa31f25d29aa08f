find_package(Eigen3 3.4 REQUIRED NO_MODULE)

selfforce_module(solver1d PUBLIC selfforce::background PRIVATE selfforce::analytic $<BUILD_INTERFACE:Eigen3::Eigen>)
