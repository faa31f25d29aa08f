#pragma once

#include <memory>
#include <string>
#include <vector>

#include "method/method.hpp"

// What can be said of an eccentric orbit's modes without solving for them.

namespace selfforce::solver1d::detail {

/// Bounds on the amplitudes of an lm-mode. It is of the size of the particle's own field at periastron, and
/// its fluxes are below the quadrupole formula's there. Each is taken with a wide margin.
std::vector<double> largest_amplitudes(const Request& request, int l);

/// A Method that solves for nothing, and gives every amplitude that bound for its error. `obstacle` says why,
/// and what to do instead.
std::unique_ptr<Method> unaffordable_method(const Request& request, std::string obstacle);

}  // namespace selfforce::solver1d::detail
