#pragma once

#include <selfforce/background/orbit.hpp>
#include <selfforce/solver2d/detail/mesh.hpp>

namespace selfforce::solver2d::detail {

inline constexpr double smallest_tube_scale = 0.5, largest_tube_scale = 1.3;

int standard_columns(int m, int resolution);

/// The default scheme's grid and equations for one mode, from the horizon (row 0) to null infinity.
Mesh standard_mesh(const CircularOrbit<>& orbit, int m, int resolution, double tube_scale);

/// Weights w_j such that the integral of g sin(theta) dtheta from 0 to pi is the sum of w_j g(theta_j), for
/// any smooth g that is even about the pole and the equator.
std::vector<double> standard_polar_quadrature(const Columns& columns);

}  // namespace selfforce::solver2d::detail
