#include "particle/kerr_singular_field.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

#include "equations/kerr.hpp"
#include "particle/recursion.hpp"
#include "particle/singular_field.hpp"

namespace selfforce::solver2d::detail {
namespace {

// The coupling's Taylor coefficients are Cauchy's integrals, over circles in x and y of this many points.
// Their radii are this share of the distances to the horizon and the axis, so the sums are exact to about
// share^points.
constexpr int circle_points = 32;
constexpr double circle_share = 0.35;
/// A term below this share of a coefficient's size on the circles is the round-off of one that vanishes.
constexpr double cauchy_round_off = 1e-15;

/// The coefficient of z^a w^b in a function of z and w, from its values at the pairs of roots of unity.
Series::Terms taylor_terms(const std::vector<std::complex<double>>& values, int limit,
                           const std::vector<std::complex<double>>& roots) {
  double size = 0;
  for (const std::complex<double>& value : values) size = std::max(size, std::norm(value));
  Series::Terms terms;
  for (int b = 0; size > 0 && b <= limit; ++b) {
    std::array<std::complex<double>, circle_points> in_z{};
    for (int k = 0; k < circle_points * circle_points; ++k)
      in_z[k / circle_points] += values[k] * std::conj(roots[b * k % circle_points]);
    for (int a = 0; a + b <= limit; ++a) {
      double sum = 0;
      for (int k = 0; k < circle_points; ++k)
        sum += (in_z[k] * std::conj(roots[a * k % circle_points])).real();
      sum /= circle_points * circle_points;
      if (std::abs(sum) > cauchy_round_off * std::sqrt(size)) terms.push_back({{.a = a, .b = b}, sum});
    }
  }
  return terms;
}

/// The undamped coupling, expanded in x and y about the particle.
kerr::Coupling<Series> expanded_coupling(const analytic::Kerr& hole, double r0, int limit) {
  using std::numbers::pi;
  const double in_r = circle_share * (r0 - hole.horizon()), in_theta = circle_share * pi / 2;
  std::vector<std::complex<double>> roots(circle_points);
  for (int k = 0; k < circle_points; ++k) roots[k] = std::polar(1.0, 2 * pi * k / circle_points);
  kerr::Coupling<std::vector<std::complex<double>>> values;
  for (const std::complex<double>& z : roots) {
    for (const std::complex<double>& w : roots) {
      const auto M = kerr::coupling(hole, kerr::Damping::off, r0 + in_r * z, pi / 2 + in_theta * w);
      for (int n = 0; n < kerr::coefficient_count; ++n) values[n].push_back(M[n]);
    }
  }
  const double in_x = in_r / std::sqrt(hole.f(r0)), in_y = r0 * in_theta;
  kerr::Coupling<Series> M;
  for (int n = 0; n < kerr::coefficient_count; ++n) {
    Series::Terms terms = taylor_terms(values[n], limit, roots);
    for (auto& [power, coefficient] : terms) coefficient /= std::pow(in_x, power.a) * std::pow(in_y, power.b);
    M[n] = Series(std::move(terms), limit);
  }
  return M;
}

/// The Lorenz-gauge operator of equations/kerr.hpp over r0^2, with its coefficients expanded about the
/// particle.
class LocalKerrOperator {
 public:
  LocalKerrOperator(const Geodesic& orbit, int limit)
      : hole_{orbit.spin()},
        r0_(orbit.semi_latus_rectum()),
        root_f0_(std::sqrt(hole_.f(r0_))),
        Omega_(orbit.azimuthal_frequency()),
        local_(r0_, std::sqrt(kerr_azimuthal_scale(orbit)), limit),
        wave_(hole_.a, Omega_, Series({{{}, r0_}, {{.a = 1}, root_f0_}}, limit), local_.sin_theta),
        coupling_(expanded_coupling(hole_, r0_, limit)) {}

  Components<Series> operator()(const Components<Series>& u) const {
    kerr::Gradient<Series> field{u, {}};
    for (int c = 0; c < component_count; ++c) {
      field.d[3][c] = local_.d_p(u[c]);
      field.d[0][c] = -Omega_ * field.d[3][c];
      field.d[1][c] = d_r(u[c]);
      field.d[2][c] = local_.d_theta(u[c]);
    }
    Components<Series> result = kerr::apply(coupling_, field);
    for (int c = 0; c < component_count; ++c) {
      result[c] += wave_.on_d_pp * local_.d_p(field.d[3][c]) + wave_.on_d_rr * d_r(field.d[1][c]) +
                   wave_.on_d_r * field.d[1][c] + wave_.on_value * u[c] + local_.d_theta(field.d[2][c]) +
                   local_.angles.cot * field.d[2][c];
      result[c] = 1 / (r0_ * r0_) * result[c];
    }
    return result;
  }

 private:
  Series d_r(const Series& s) const { return 1 / root_f0_ * differentiate(s, &Monomial::a); }

  analytic::Kerr hole_;
  double r0_, root_f0_, Omega_;
  LocalAngles<double> local_;
  kerr::HelicalWave<Series> wave_;
  kerr::Coupling<Series> coupling_;
};

}  // namespace

double kerr_azimuthal_scale(const Geodesic& orbit) {
  const double r0 = orbit.semi_latus_rectum(), a = orbit.spin(), L = orbit.angular_momentum();
  return r0 * r0 + a * a * (1 + 2 / r0) + L * L;
}

Components<Series> kerr_singular_field(const Geodesic& orbit, int order) {
  return expand_from_coulomb(coulomb_on_circle(orbit), order, LocalKerrOperator(orbit, order));
}

}  // namespace selfforce::solver2d::detail
