#pragma once

#include <vector>

#include "evolution.hpp"

// From the distance between two results for one lm-mode to a bound on the error of the better one.

namespace selfforce::solver1d::detail {

/// Moduli, each in the order of Amplitudes. `sizes` covers the observables only: see Particle::sizes().
struct Comparison {
  std::vector<double> values, distances, sizes;
};

/// Frequency domain: two routes, whose series were summed to `accuracy`, and whose results have precision
/// `epsilon`.
std::vector<double> route_errors(const Comparison& routes, const Sector& sector, double r0, double accuracy,
                                 double epsilon, double constraint_violation);

/// Time domain: a run against one of a coarser degree.
std::vector<double> grid_errors(const Comparison& runs, const Evolution& finer, int coarser_degree,
                                double r0);

/// Time domain: the fit to the end of a run against that to an earlier stretch.
std::vector<double> relaxation_errors(const Comparison& fits, const Evolution& evolution, double r0);

}  // namespace selfforce::solver1d::detail
