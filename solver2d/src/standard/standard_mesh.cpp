#include <selfforce/solver2d/detail/standard_mesh.hpp>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <numbers>

#include <boost/math/quadrature/gauss.hpp>
#include <boost/math/tools/roots.hpp>

#include <selfforce/background/stencil.hpp>
#include <selfforce/solver2d/detail/slicing.hpp>

namespace selfforce::solver2d::detail {
double knob(const char* name, double fallback) {
  const char* v = std::getenv(name);
  return v ? std::atof(v) : fallback;
}
namespace {

using std::numbers::pi;

/// xi runs from the pole (0) to the equator (1), where the points are denser.
double polar_angle(double xi) { return pi / 2 * (xi + knob("PS", 0.5) * std::sin(pi * xi) / pi); }
double polar_slope(double xi) { return pi / 2 * (1 + knob("PS", 0.5) * std::cos(pi * xi)); }

/// The radii x = 2/r of the rows, from the horizon to infinity, one of them at the particle.
std::vector<double> radial_points(double r0, double far, int resolution) {
  const double width = knob("G", 0.6) * (r0 - 2);
  const double wl = knob("WL", 1.2), wp = knob("WP", 1.5), wh = knob("WH", 0.5);
  const auto count = [&](double x) {
    return wl * std::log((2 + far) / (2 + far * x)) + wh * (1 - x) +
           wp * (std::atan2(width, 2 - r0) - std::atan2(width * x, 2 - r0 * x));
  };
  const double total = count(0), inside = count(2 / r0) / total;
  const int rows_inside = int(std::lround(resolution * total * inside)),
            intervals = int(std::lround(resolution * total));
  // A Moebius map, close to the identity, moves a row onto the particle.
  const double odds = inside / (1 - inside) * (intervals - rows_inside) / rows_inside;
  std::vector<double> x(intervals + 1);
  for (int i = 1; i < intervals; ++i) {
    const double target = total * odds * i / (odds * i + intervals - i);
    const auto bracket = boost::math::tools::bisect([&](double y) { return count(y) - target; }, 0.0, 1.0,
                                                    boost::math::tools::eps_tolerance<double>(40));
    x[i] = bracket.first;
  }
  x[0] = 1;
  x[rows_inside] = 2 / r0;
  return x;
}

}  // namespace

Mesh standard_mesh(const CircularOrbit<>& orbit, int m, int resolution, double tube_scale) {
  const double r0 = orbit.radius(), omega = m * orbit.frequency();
  const double far = m == 0 ? knob("F0", 4) * r0 : knob("FA", 1) * r0 + knob("FB", 1) / omega;
  const Slicing slicing(orbit);
  const std::vector<double> x = radial_points(r0, far, resolution);
  const int rows = static_cast<int>(x.size());

  Mesh mesh;
  const double shift = 2 / (knob("SH", 1) * r0);
  mesh.coordinate = [shift](double r) {
    return RadialCoordinate{-std::log(shift + 2 / r), 2 / (r * (shift * r + 2))};
  };
  mesh.delay = [slicing](double r) { return slicing.delay(r); };
  for (const double point : x) mesh.nodes.push_back(-std::log(shift + point));

  System& system = mesh.system;
  system.m = m;
  system.omega = omega;
  std::vector<double> theta(std::lround(knob("NT", 3) * resolution));
  for (int j = 0; j < std::ssize(theta); ++j) theta[j] = polar_angle((j + 0.5) / double(theta.size()));
  system.columns = make_columns(m, theta, max_reach);

  for (int i = 0; i < rows; ++i) {
    Row row{.x = x[i],
            .f = 1 - x[i],
            .tilt = slicing.tilt(x[i]),
            .angular = 1 / slicing.inertia(x[i]),
            .first = std::clamp(i - max_reach, 0, rows - max_stencil)};
    const auto weights = stencil_weights<double>(
        {mesh.nodes.begin() + row.first, mesh.nodes.begin() + row.first + max_stencil}, mesh.nodes[i], 2);
    // In terms of tau and x, r^2 (2 d_v d_r + d_r f d_r) U - x U is
    //   -inertia dV/dtau + 4 (f g' - 1) d_x V + 2 d_x(f g') V + d_x(x^2 f d_x U) - x U.
    const double slope = -1 / (shift + row.x);
    for (int k = 0; k < max_stencil; ++k) {
      const double d_x = slope * weights[1][k], d_xx = slope * slope * (weights[2][k] + weights[1][k]);
      const double here = row.first + k == i ? 1 : 0;
      row.d_radial[k] = -row.x * row.x / 2 * d_x;
      row.on_field[k] = row.angular * row.x * (row.x * row.f * d_xx + (2 - 3 * row.x) * d_x - here);
      row.on_rate[k] = row.angular * (4 * (row.f * row.tilt - 1) * d_x +
                                      2 * (row.f * slicing.tilt_slope(row.x) - row.tilt) * here);
    }
    system.rows.push_back(row);
  }
  if (m == 0) {
    Row& last = system.rows.back();
    const int p = int(knob("CP", 6));
    const double speed = std::abs(last.on_rate.back());
    double binomial = 1;
    for (int k = 0; k <= p; ++k) {
      last.on_field[max_stencil - 1 - k] -= knob("CS", 0.01) * speed * speed * binomial;
      binomial *= -double(p - k) / (k + 1);
    }
  }

  const auto rows_below = [&](double r) {
    return int(std::ranges::count_if(x, [&](double point) { return point * r > 2; }));
  };
  mesh.tube.rows = {
      std::max(rows_below(r0 - tube_scale * knob("TI", 0.45) * (r0 - 2)), max_reach + 1),
      std::min(rows_below(r0 + tube_scale * knob("TO", 0.64) * (r0 - 2)), rows - max_reach - 1)};
  mesh.tube.first_column =
      int(std::ranges::count_if(theta, [&](double t) { return pi / 2 - t > tube_scale * knob("TT", 0.5); }));
  return mesh;
}

std::vector<double> standard_polar_quadrature(const Columns& columns) {
  // g is a cosine series in xi, whose coefficients are a discrete cosine transform of its samples.
  const int count = columns.count(), fine = 2 * count / 10 + 1;
  std::vector<double> weights(count);
  for (int k = 0; k < count; ++k) {
    const auto integrand = [k](double xi) {
      return std::cos(k * pi * xi) * std::sin(polar_angle(xi)) * polar_slope(xi);
    };
    double moment = 0;
    for (int piece = 0; piece < fine; ++piece) {
      moment += boost::math::quadrature::gauss<double, 20>::integrate(integrand, double(piece) / fine,
                                                                      double(piece + 1) / fine);
    }
    for (int j = 0; j < count; ++j)
      weights[j] += (k == 0 ? 2 : 4) * moment * std::cos(k * pi * (j + 0.5) / count) / count;
  }
  return weights;
}

}  // namespace selfforce::solver2d::detail
