#pragma once

#include "sum/mode_solver.hpp"

// The errors of a mode of an eccentric orbit.

namespace selfforce::solver2d::detail {

/// The diagnostics that hold the number of phases in a run's cycle, and the relative_size_around() of the
/// errors that they and a nearly static harmonic leave.
inline constexpr const char *phase_count_name = "collocation_phases", *phase_error_name = "phase_error",
                            *resonance_error_name = "resonance_error";
/// The diagnostic that holds the error which the periodic solve leaves in u_ab, anywhere.
inline constexpr const char* unsolved_field_name = "unsolved_field";

/// The largest error of H and the force at any phase, relative to their typical sizes at periastron.
double relative_size_around(const Geodesic& orbit, const Quantities<double>& errors);

/// An error can vanish by chance at one phase, but not at all of them. So H, F_t, F_r and F_phi/r are each
/// given the largest of their errors, at every phase and in the mean.
Quantities<double> spread_around(const Geodesic& orbit, const Quantities<double>& errors);

/// The Fourier coefficients in chi of a mode on the worldline fall as about exp(-k times this).
double field_decay(const Geodesic& orbit);

/// The finest of at least three runs, with a grid error from their differences.
Quantities<Estimate<>> finest_cycle(const Geodesic& orbit, int m, int puncture_order, const Runs& runs);

Quantities<Tail> tails_around(const Geodesic& orbit, int puncture_order,
                              const Quantities<std::vector<Estimate<>>>& modes);

}  // namespace selfforce::solver2d::detail
