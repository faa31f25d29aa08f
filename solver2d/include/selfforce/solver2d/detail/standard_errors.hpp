#pragma once

#include <vector>

#include <selfforce/solver2d/detail/method.hpp>

// The default scheme's estimates of its grid and mode-tail errors.

namespace selfforce::solver2d::detail {

/// The finest of at least three runs, with a grid error from their differences.
Quantities<Estimate<>> finest_run(const CircularOrbit<>& orbit, int m, int puncture_order, const Runs& runs);

/// The tail of modes that approach a series in 1/m^2 that starts at m^-power.
Tail power_law_tail(const std::vector<Estimate<>>& modes, int power);

}  // namespace selfforce::solver2d::detail
