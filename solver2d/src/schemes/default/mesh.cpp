#include "schemes/default/mesh.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <boost/math/tools/roots.hpp>

#include "grid/friction.hpp"
#include "grid/kerr_terms.hpp"
#include "grid/rows.hpp"

// Lengths here are in units of the scale that the field has in each region. The pure numbers minimise the
// error at a fixed number of points, averaged over close, middling and wide orbits; the minimum is a broad
// one.

namespace selfforce::solver2d::detail {
namespace {

using std::numbers::pi;

/// The number of rows between the horizon and x = 2/r, for each unit of resolution. Their density has three
/// parts: even in ln(r) out to the wave zone and in 1/r beyond; extra at the horizon, whose scale is M
/// however wide the orbit; and extra around the particle, whose scale is r0 - r_+. A spin adds a fourth, on
/// the scale of the distance to the inner horizon.
double rows_within(const Geodesic& orbit, int m, double x) {
  const analytic::Kerr hole{orbit.spin()};
  const double r0 = orbit.semi_latus_rectum(), horizon = hole.horizon(), width = 0.65 * (r0 - horizon);
  const double wave_zone = m == 0 ? 4 * r0 : 0.75 * r0 + 0.9 / (m * orbit.azimuthal_frequency());
  const double top = 2 / horizon, inner = hole.inner_horizon() / 2;
  // The slow harmonics of an eccentric orbit amplify the errors of m = 0 and 1 there.
  const double at_horizon = (m == 1 ? 2.6 : 1.6) + (m <= 1 ? 3 * std::min(1.0, 5 * orbit.eccentricity()) : 0);
  return 2.5 * std::log((2 + wave_zone * top) / (2 + wave_zone * x)) + at_horizon * (1 - x / top) +
         2.1 * (std::atan2(width, horizon - r0) - std::atan2(width * x, 2 - r0 * x)) +
         3 * std::log((1 - inner * x) / (1 - inner * top));
}

/// The radii x = 2/r of the rows, from the horizon to infinity, one of them at the particle.
std::vector<double> radial_points(const Geodesic& orbit, int m, int resolution) {
  const double x0 = 2 / orbit.semi_latus_rectum(), top = 2 / analytic::Kerr{orbit.spin()}.horizon();
  const double total = rows_within(orbit, m, 0), inside = rows_within(orbit, m, x0);
  // With fewer, the one-sided stencils at the ends would reach the particle's singularity.
  const int fewest = 4 * max_reach;
  const int intervals_inside = std::max(fewest, int(std::lround(resolution * inside)));
  const int intervals_outside = std::max(fewest, int(std::lround(resolution * (total - inside))));
  // A Moebius map, close to the identity, moves a row onto the particle.
  const double odds = inside / (total - inside) * intervals_outside / intervals_inside;

  const int intervals = intervals_inside + intervals_outside;
  std::vector<double> x(intervals + 1);
  for (int i = 1; i < intervals; ++i) {
    const double target = total * odds * i / (odds * i + intervals - i);
    x[i] = boost::math::tools::bisect([&](double y) { return rows_within(orbit, m, y) - target; }, 0.0, top,
                                      boost::math::tools::eps_tolerance<double>(40))
               .first;
  }
  x[0] = top;
  x[intervals_inside] = x0;
  return x;
}

/// At zero frequency the equation at infinity only conserves the Newman-Penrose constants. Zero data give
/// them the wrong values, and the static solution is then approached as a power of time, with a kink at
/// infinity. A weak force on the last point, towards the polynomial through its neighbours, lets them relax.
void release_conserved_constants(Row& last) {
  constexpr int order = 6;
  const double crossing_rate = last.on_rate.back();
  double weight = 0.01 * crossing_rate * crossing_rate;
  for (int k = 0; k <= order; ++k) {
    last.on_field[max_stencil - 1 - k] -= weight;
    weight *= -double(order - k) / (k + 1);
  }
}

/// The low modes of a puncture are large far from the particle, and favour a narrow tube. High modes are
/// sharply peaked, and favour a wide one. The tube must hold the stencil that reads the particle, and its own
/// stencils may not reach the horizon or infinity.
Tube make_tube(const Geodesic& orbit, const System& system, double scale) {
  const double r0 = orbit.semi_latus_rectum(), high = system.m * system.m / (system.m * system.m + 16.0);
  const double height = r0 - analytic::Kerr{orbit.spin()}.horizon();
  const double inwards = scale * (0.34 + 0.32 * high) * height,
               outwards = scale * (0.5 + 0.85 * high) * height;
  const double polewards = scale * (0.65 + 0.55 * high);
  const auto rows_below = [&](double r) {
    return int(
        std::count_if(system.rows.begin(), system.rows.end(), [r](const Row& row) { return row.x * r > 2; }));
  };
  const int particle = rows_below(r0 * (1 - 1e-12)), rows = system.shape().rows;
  const auto outside = std::count_if(system.columns.theta.begin(), system.columns.theta.end(),
                                     [&](double theta) { return pi / 2 - theta > polewards; });
  // A puncture lacks the parity of the field across the pole. For m = 3 on the coarsest grid, a stencil that
  // reached over it would make the error a hundred times larger.
  const int nearest_pole = system.m == 3 ? max_reach : 0;
  return {{std::clamp(rows_below(r0 - inwards), max_reach + 1, particle - max_reach),
           std::clamp(rows_below(r0 + outwards), particle + max_reach + 1, rows - max_reach - 1)},
          std::min(std::max(int(outside), nearest_pole), system.columns.count() - max_reach)};
}

}  // namespace

int default_columns(int m, int resolution) {
  // The higher the mode, the wider its tube, and the less there is to resolve in theta.
  return resolution * (m < 2 ? 4 : m < 5 ? 3 : 2);
}

Mesh default_mesh(const Geodesic& orbit, int m, int resolution, double tube_scale) {
  const Slicing slicing(orbit);
  const std::vector<double> x = radial_points(orbit, m, resolution);

  Mesh mesh;
  const double shift = 2 / (3 * orbit.semi_latus_rectum());
  mesh.coordinate = [shift](double r) {
    return RadialCoordinate{-std::log(shift + 2 / r), 2 / (r * (shift * r + 2))};
  };
  mesh.delay = [slicing](double r) { return slicing.delay(r); };
  for (const double point : x) mesh.nodes.push_back(-std::log(shift + point));

  System& system = mesh.system;
  system.m = m;
  system.omega = m * orbit.azimuthal_frequency();
  for (int i = 0; i < std::ssize(x); ++i)
    system.rows.push_back(make_row(radial_operator(slicing, x[i]), row_stencil(mesh.nodes, i)));
  if (m == 0) release_conserved_constants(system.rows.back());

  // On an eccentric orbit the rows set the error of m = 0 and 1, which then need no more columns than m = 2.
  const int columns = default_columns(orbit.eccentricity() > 0 ? std::max(m, 2) : m, resolution);
  // On fewer columns, a high mode in Kerr has a spurious solution that does not decay.
  const int fewest_columns = orbit.spin() == 0 ? 0 : 8;
  system.columns = stretched_columns(m, std::max(fewest_columns, columns), max_reach);
  system.spin = orbit.spin();
  if (system.spin != 0) tabulate_kerr_terms(system);
  mesh.tube = make_tube(orbit, system, tube_scale);
  return mesh;
}

void stabilise_in_kerr(System& system) {
  // The numerical zero modes of m = 1 must stand apart from its conserved constant.
  if (system.m == 1) release_conserved_constants(system.rows.back());
  add_kerr_friction(system);
}

}  // namespace selfforce::solver2d::detail
