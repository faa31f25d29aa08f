#include "grid/moving/phases.hpp"

#include <algorithm>
#include <cmath>

#include <boost/math/tools/roots.hpp>

#include <selfforce/background/eccentric.hpp>

#include "grid/slicing.hpp"

namespace selfforce::solver2d::detail {
namespace {

/// The beta that made the error from the phases least, for m = 1. Next to the separatrix the orbit lingers at
/// periastron too.
double skew(const Geodesic& orbit) {
  const double e = orbit.eccentricity(), beyond_separatrix = orbit.semi_latus_rectum() - 6 - 2 * e;
  return 0.42 * std::max(0.0, e - 0.35) * std::min(1.0, beyond_separatrix / 2);
}

}  // namespace

double anomaly_at(const Geodesic& orbit, double chi) {
  const double beta = skew(orbit);
  return chi - 2 * std::atan2(beta * std::sin(chi), 1 + beta * std::cos(chi));
}

double chi_at(const Geodesic& orbit, double anomaly) {
  const double beta = skew(orbit);
  return anomaly + 2 * std::atan2(beta * std::sin(anomaly), 1 - beta * std::cos(anomaly));
}

Moment moment_at(const Geodesic& orbit, double anomaly) {
  const double chi = chi_at(orbit, anomaly), beta = skew(orbit);
  const double per_chi = (1 - beta * beta) / (1 + beta * (beta + 2 * std::cos(chi)));
  const Slicing slicing(orbit);
  const OrbitPoint at = orbit.at_phase(chi);
  const double r = at.r, x = 2 / r, f = 1 - x, f_slope = x * x / 2, L = orbit.angular_momentum();
  // tau = t - delay(r), and these are the derivatives of the delay.
  const double lag = slicing.tilt(x) - 1 / f, lag_slope = f_slope * (1 / (f * f) - slicing.tilt_slope(x));
  // The rates of r and tau in proper time, and their own rates.
  const double u = at.velocity[1], w = at.velocity[0] - lag * u;
  const double u_rate = (L * L * (r - 3) / (r * r) - 1) / (r * r);
  const double w_rate = -(at.velocity[0] * f_slope / f + lag_slope * u) * u - lag * u_rate;
  const DarwinOrbit<> darwin{orbit.semi_latus_rectum(), orbit.eccentricity()};
  return {.anomaly = anomaly,
          .tau = at.t - slicing.delay(r),
          .particle = at,
          .anomaly_rate = per_chi / (w * darwin.dtau_dchi(std::cos(chi))),
          .phi_rate = at.velocity[3] / w,
          .r_rate = u / w,
          .r_acceleration = (u_rate * w - u * w_rate) / (w * w * w)};
}

double anomaly_on_slice(const Geodesic& orbit, double tau) {
  const double turns = std::floor(tau / orbit.radial_period()), rest = tau - turns * orbit.radial_period();
  const auto miss = [&](double psi) {
    const Moment moment = moment_at(orbit, psi);
    return std::pair(moment.tau - rest, 1 / moment.anomaly_rate);
  };
  // The search starts from psi = 1 so that its tolerance, which is relative, never meets a zero.
  const double turn = 2 * std::numbers::pi;
  const auto shifted = [&](double psi) { return miss(psi - 1); };
  return turn * turns - 1 +
         boost::math::tools::newton_raphson_iterate(shifted, 1 + rest * orbit.radial_frequency(), 0.5,
                                                    turn + 1.5, 40);
}

// The rates are analytic in cos(chi) out to the pole of r, or the branch point at the separatrix.
double harmonic_decay(const Geodesic& orbit) {
  return std::acosh(std::min(1.0, (orbit.semi_latus_rectum() - 6) / 2) / orbit.eccentricity());
}

Resonance nearest_resonance(const Geodesic& orbit) {
  // At this detuning, m = 1 takes a resolution of 12 for six digits.
  constexpr double least_detuning = 5e-4;
  const double ratio = orbit.azimuthal_frequency() / orbit.radial_frequency(), n = std::round(ratio);
  const double detuning = std::abs(1 - n / ratio);
  return {static_cast<int>(n), detuning, detuning < least_detuning};
}

std::vector<double> phase_weights(int phases, double anomaly) {
  std::vector<double> weights(phases);
  for (int j = 0; j < phases; ++j) {
    const double half = std::remainder(anomaly - phase_of(j, phases), 2 * std::numbers::pi) / 2;
    weights[j] = half == 0 ? 1 : std::sin(phases * half) / (phases * std::sin(half));
  }
  return weights;
}

std::vector<double> phase_derivative(int phases) {
  std::vector<double> matrix;
  for (int i = 0; i < phases; ++i) {
    for (int j = 0; j < phases; ++j)
      matrix.push_back(i == j ? 0 : ((i - j) % 2 == 0 ? 0.5 : -0.5) / std::sin(phase_of(i - j, phases) / 2));
  }
  return matrix;
}

}  // namespace selfforce::solver2d::detail
