#pragma once

#include <optional>
#include <string>
#include <vector>

#include <selfforce/background/geodesic.hpp>

#include "sum/run_result.hpp"

// Harmonics omega = m Omega_phi + n Omega_r that are nearly static. Errors here are relative to the typical
// size of the force.

namespace selfforce::solver2d::detail {

/// What such a harmonic adds to the error of one run, which the differences of runs do not show.
double resonance_error(const Geodesic& orbit, int m, int resolution, int phases);

/// Whether m = 1 amplifies the grid's error so much that the translation makes up most of it.
bool amplifies_errors(const Geodesic& orbit);

/// The field equations give the translation in m = 1 as a force over omega^2. That has a limit at a
/// resonance, but the grid's errors swamp it. If they would, m = 1 is interpolated from these orbits, at
/// p + d, p - d, p + 2d and p - 2d. Otherwise there are none.
std::vector<Geodesic> detuned_orbits(const Geodesic& orbit, double tolerance);

/// The cubic through the runs on those orbits, with their errors and its own.
RunResult interpolate_detuned(const std::vector<Geodesic>& orbits, const std::vector<RunResult>& runs);

/// Says so if m = 1 has a harmonic that is too slow for the tolerance, and whether it was `interpolated`.
std::optional<std::string> resonance_note(const Geodesic& orbit, double tolerance, bool interpolated);

}  // namespace selfforce::solver2d::detail
