#include "particle/moving/moving_singular_field.hpp"

#include <cmath>

#include "equations/ingoing.hpp"
#include "grid/slicing.hpp"
#include "particle/recursion.hpp"

namespace selfforce::solver2d::detail {
namespace {

using MovingSeries = SeriesOf<Periodic>;

/// u^v, which is also u_r in ingoing coordinates.
double advanced_velocity(const Moment& moment) {
  const OrbitPoint& at = moment.particle;
  return at.velocity[0] + at.velocity[1] / metric_f(at.r);
}

/// `value` of the particle's Moment, at each phase.
template <class Value>
Periodic around(const Geodesic& orbit, int phases, const Value& value) {
  std::vector<double> values(phases);
  for (int j = 0; j < phases; ++j) values[j] = value(moment_at(orbit, phase_of(j, phases)));
  return Periodic(values);
}

/// The damped ingoing operator over r_p^2, with its coefficients expanded about the particle at each phase.
class MovingOperator {
 public:
  MovingOperator(const Geodesic& orbit, int phases, int limit)
      : phases_(phases),
        d_anomaly_(phase_derivative(phases)),
        anomaly_rate_(around(orbit, phases, [](const Moment& at) { return at.anomaly_rate; })),
        radius_(around(orbit, phases, [](const Moment& at) { return at.particle.r; })),
        A_(around(orbit, phases, [&](const Moment& at) { return local_frame(orbit, at).A; })),
        c_(around(orbit, phases, [&](const Moment& at) { return local_frame(orbit, at).c; })),
        root_B_(around(orbit, phases, [&](const Moment& at) { return std::sqrt(local_frame(orbit, at).B); })),
        local_(radius_, root_B_, limit),
        r_({{{}, radius_}, {{.a = 1}, 1 / A_}}, limit),
        two_over_r_(2 / r_),
        tilt_(Slicing(orbit).tilt(two_over_r_)) {
    const Periodic r_rate = around(orbit, phases, [](const Moment& at) { return at.r_rate; });
    const Periodic phi_rate = around(orbit, phases, [](const Moment& at) { return at.phi_rate; });
    x_rate_ = {{{{}, -1 * A_ * r_rate}, {{.a = 1}, rate_of(A_) / A_}}, MovingSeries::exact};
    y_rate_ = {{{{.b = 1}, r_rate / radius_}}, MovingSeries::exact};
    p_rate_ = {{{{}, -1 * (phi_rate + c_ * r_rate)}, {{.a = 1}, rate_of(c_) / A_}}, MovingSeries::exact};
    growth_ = rate_of(root_B_) / root_B_;
  }

  Components<MovingSeries> operator()(const Components<MovingSeries>& U) const {
    const Angles<MovingSeries>& angles = local_.angles;
    const MovingSeries f = 1 - two_over_r_, r_squared = r_ * r_;
    FieldJet<MovingSeries> jet;
    Components<MovingSeries> d_r, d_out, result;
    for (int c = 0; c < component_count; ++c) {
      const Derivatives of_U = derivatives(U[c]);
      d_r[c] = of_U.d_r;
      d_out[c] = 2 * of_U.d_v + f * of_U.d_r;
      jet.value[c] = U[c];
      jet.d_theta[c] = local_.d_theta(U[c]);
      jet.d_phi[c] = local_.csc * of_U.d_phi;
      result[c] = r_squared * derivatives(d_out[c]).d_r + local_.d_theta(jet.d_theta[c]) +
                  angles.cot * jet.d_theta[c] + angles.csc2 * local_.d_p(of_U.d_phi) - two_over_r_ * U[c];
    }
    const Components<MovingSeries> M = join(
        ingoing::coupling(two_over_r_, split(U), sphere_derivatives(angles, jet), split(d_r), split(d_out)));
    const MovingSeries scale = MovingSeries::constant(1 / (radius_ * radius_));
    for (int c = 0; c < component_count; ++c) result[c] = scale * (result[c] + M[c]);
    return result;
  }

 private:
  /// In ingoing coordinates.
  struct Derivatives {
    MovingSeries d_v, d_r, d_phi;
  };

  Derivatives derivatives(const MovingSeries& s) const {
    const MovingSeries d_x = differentiate(s, &Monomial::a), d_p = local_.d_p(s);
    const MovingSeries d_tau =
        at_fixed_variables(s) + x_rate_ * d_x + y_rate_ * differentiate(s, &Monomial::b) + p_rate_ * d_p;
    return {d_tau, MovingSeries::constant(A_) * d_x + MovingSeries::constant(c_) * d_p - tilt_ * d_tau, d_p};
  }

  /// d/dtau at fixed x, y and p. It acts on the coefficients, and on B, which makes Z^j rho^k grow at the
  /// rate (j + k w/rho^2) d ln(sqrt(B))/dtau.
  MovingSeries at_fixed_variables(const MovingSeries& s) const {
    MovingSeries::Terms own, with_w;
    for (const auto& [power, coefficient] : s.terms()) {
      const auto [j, a, b, k] = power;
      own.push_back({power, rate_of(coefficient) + j * growth_ * coefficient});
      with_w.push_back({{j, a, b, k - 2}, k * growth_ * coefficient});
    }
    return MovingSeries(std::move(own), s.limit()) +
           local_.w * MovingSeries(std::move(with_w), s.limit() - 2);
  }

  Periodic rate_of(const Periodic& function) const {
    if (function.is_constant()) return 0;
    std::vector<double> slope(phases_);
    for (int j = 0; j < phases_; ++j) slope[j] = function.weighted(&d_anomaly_[std::size_t(j) * phases_]);
    return Periodic(std::move(slope)) * anomaly_rate_;
  }

  int phases_;
  std::vector<double> d_anomaly_;
  Periodic anomaly_rate_, radius_, A_, c_, root_B_, growth_;
  LocalAngles<Periodic> local_;
  MovingSeries r_, two_over_r_, tilt_;
  MovingSeries x_rate_, y_rate_, p_rate_;  ///< at a fixed point in space
};

}  // namespace

// On the slice, rho^2 is g_ab + u_a u_b, with g_rr = g' (2 - f g') and u_r = u^v - E g' = k.
LocalFrame local_frame(const Geodesic& orbit, const Moment& moment) {
  const double r = moment.particle.r, L = orbit.angular_momentum(), tilt = Slicing(orbit).tilt(2 / r);
  const double B = r * r + L * L, k = advanced_velocity(moment) - orbit.energy() * tilt;
  return {.A = std::sqrt(tilt * (2 - metric_f(r) * tilt) + k * k * r * r / B), .B = B, .c = k * L / B};
}

Components<MovingSeries> moving_singular_field(const Geodesic& orbit, int order, int phases) {
  // Coulomb's field, hbar_ab = 4 u_a u_b/rho, over the weights w_a w_b/r.
  Components<Periodic> coulomb;
  for (int c = 0; c < component_count; ++c) {
    coulomb[c] = around(orbit, phases, [&](const Moment& at) {
      const double r = at.particle.r;
      const std::array<double, 4> u{-orbit.energy(), advanced_velocity(at), 0, orbit.angular_momentum() / r};
      return 4 * r * u[component_indices[c][0]] * u[component_indices[c][1]];
    });
  }
  return expand_from_coulomb(coulomb, order, MovingOperator(orbit, phases, order));
}

}  // namespace selfforce::solver2d::detail
