#pragma once

#include <selfforce/background/geodesic.hpp>

#include "grid/system.hpp"

namespace selfforce::solver2d::detail {

/// In Kerr the coupling amplifies waves of a few cells that stand still on the grid. This adds a friction
/// that damps them, and that vanishes as the grid is refined. Below m = 6 it leaves the steady solution
/// exactly as it is, and from there on it acts on that solution only in the rows next to the horizon.
void add_kerr_friction(System& system);

/// The same happens without a spin, between the hole and a wide orbit, where the slices are nearly null. This
/// is the strength of a friction that damps it, and is zero unless the periastron is above 14.
double wide_orbit_friction(const Geodesic& orbit);
/// It changes the steady solution at the order of the stencils, and leaves the first and last rows alone.
void add_wide_orbit_friction(double strength, System& system);

}  // namespace selfforce::solver2d::detail
