#include "grid/moving/moving_mesh.hpp"

#include <cmath>
#include <utility>

#include <boost/math/tools/roots.hpp>

#include "grid/friction.hpp"

namespace selfforce::solver2d::detail {
namespace {

Taylor quotient(const Taylor& a, const Taylor& b) {
  const double value = a.value / b.value, first = (a.first - value * b.first) / b.value;
  return {value, first, (a.second - 2 * first * b.first - value * b.second) / b.value};
}

/// x = X/(X + (1 - X) sigma^W).
Taylor moved(double X, const Taylor& W, double log_sigma) {
  const double power = std::exp(log_sigma * W.value), slope = log_sigma * W.first;
  const Taylor gap =
      Taylor{1 - X, -1, 0} * Taylor{power, power * slope, power * (slope * slope + log_sigma * W.second)};
  return quotient({X, 1, 0}, {X + gap.value, 1 + gap.first, gap.second});
}

}  // namespace

MovingMesh::MovingMesh(const Geodesic& orbit, Mesh rest, double friction)
    : orbit_(orbit),
      p_(orbit.semi_latus_rectum()),
      friction_(friction),
      slicing_(orbit),
      rest_(std::move(rest)) {
  for (int i = 0; i < std::ssize(rest_.nodes); ++i) stencils_.push_back(row_stencil(rest_.nodes, i));
}

Taylor MovingMesh::mobility(double X) const {
  const Taylor s = quotient({2 * (1 - X), -2, 0}, {2 + (p_ - 4) * X, p_ - 4, 0});
  return s * Taylor{4 * (1 - s.value), -4 * s.first, -4 * s.second};
}

Taylor MovingMesh::position(int i, const Moment& moment) const {
  const double X = rest_.system.rows[i].x;
  return moved(X, mobility(X), std::log(sigma(moment.particle.r)));
}

// Let a row move at b = dx/dtau, and let a dot be a rate along it. At fixed x,
//   d_tau U = V - b U_x,   d_tau^2 U = V-dot - 2b V_x - (b-dot - 2b b_x) U_x + b^2 U_xx.
RadialOperator MovingMesh::operator_at(int i, const Moment& moment) const {
  const double X = rest_.system.rows[i].x, height = moment.particle.r - 2;
  const Taylor W = mobility(X), at = moved(X, W, std::log(sigma(moment.particle.r)));
  const double x = at.value, f = 1 - x;
  // The rates of ln(sigma).
  const double growth = moment.r_rate / height,
               growth_rate = moment.r_acceleration / height - growth * growth;
  const double b = -x * f * W.value * growth;
  const double b_x = -((f - x) * W.value + x * f * W.first / at.first) * growth;
  const double b_rate = -W.value * ((f - x) * b * growth + x * f * growth_rate);

  RadialOperator op = radial_operator(slicing_, x);
  op.shift = x == 0 ? 0 : b / op.dx_dr;
  op.U_xx -= b * (b + op.V_x);
  op.U_x += b_rate - b_x * (2 * b + op.V_x) - b * op.V;
  op.V_x += 2 * b;

  // From derivatives in x to those in X.
  op.U_xx /= at.first * at.first;
  op.U_x = (op.U_x - op.U_xx * at.second) / at.first;
  op.V_x /= at.first;
  op.dx_dr /= at.first;
  return op;
}

void MovingMesh::move(const Moment& moment, System& system) const {
  system.omega = m() * moment.phi_rate;
  for (int i = 1; i + 1 < std::ssize(stencils_); ++i)
    system.rows[i] = make_row(operator_at(i, moment), stencils_[i]);
  add_wide_orbit_friction(friction_, system);
}

double MovingMesh::rest_radius(double r, const Moment& moment) const {
  // ln(R - 2) = ln(r - 2) - W ln(sigma), with W between 0 and 1.
  const double log_sigma = std::log(sigma(moment.particle.r));
  const auto radius = [&](double W) { return 2 + (r - 2) * std::exp(-W * log_sigma); };
  const auto miss = [&](double W) { return W - mobility(2 / radius(W)).value; };
  const auto close = [](double low, double high) { return high - low < 1e-15; };
  return radius(boost::math::tools::bisect(miss, -0.5, 1.5, close).first);
}

}  // namespace selfforce::solver2d::detail
