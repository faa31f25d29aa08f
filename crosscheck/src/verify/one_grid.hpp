#pragma once

#include "measures.hpp"
#include "sum/run_result.hpp"

// Checks of the 2+1D evolution that need no error bar, and so only one of a mode's three grids.

namespace selfforce::crosscheck::detail {

/// `purpose` tells this run from others of the same mode.
solver2d::detail::RunResult run_on_grid(Runs& runs, const std::string& purpose, const Geodesic& orbit, int m,
                                        int resolution, const solver2d::Settings& settings);

/// How far the largest field of each mode, evolved to `tmax`, lies from that of its steady solve, relative to
/// it.
Measure growth(const Geodesic& orbit, const std::vector<int>& modes, int resolution, double tmax);

}  // namespace selfforce::crosscheck::detail
