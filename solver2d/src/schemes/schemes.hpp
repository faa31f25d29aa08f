#pragma once

#include <memory>
#include <optional>

#include "sum/mode_solver.hpp"

namespace selfforce::solver2d::detail {

/// The scheme that the settings name. `m` is given for a single mode. Throws InvalidSetting for bad settings.
std::unique_ptr<ModeSolver> make_solver(const Geodesic& orbit, const Settings& settings,
                                        std::optional<int> m);

std::unique_ptr<ModeSolver> default_scheme(const Geodesic& orbit, const Settings& settings);
std::unique_ptr<ModeSolver> eccentric_scheme(const Geodesic& orbit, const Settings& settings, bool for_a_sum);
std::unique_ptr<ModeSolver> paper_scheme(const CircularOrbit<>& orbit, const Settings& settings);

/// ModeSolver::convert() and monopole_shift() on a circle; the second is for Schwarzschild.
void convert_on_circle(const Geodesic& orbit, Monopole monopole, Mode& mode);
Quantities<double> shift_on_circle(const CircularOrbit<>& orbit, Monopole monopole);

/// The refusals that both schemes make, each with its own limits.
void require_resolutions(const Settings& settings, int lowest, int highest);
void require_stable_step(const Settings& settings, int m, int resolution, double limit);

}  // namespace selfforce::solver2d::detail
