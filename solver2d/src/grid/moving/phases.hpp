#pragma once

#include <numbers>
#include <vector>

#include <selfforce/background/geodesic.hpp>

// Time on an eccentric orbit. The anomaly psi of the particle labels the slices, and a periodic function is
// held as its values at an odd number of equal steps of psi, the *phases*.

namespace selfforce::solver2d::detail {

/// tan(psi/2) = tan(chi/2) (1 - beta)/(1 + beta). So psi is chi for beta = 0, and a positive beta moves
/// phases towards apastron, where a very eccentric orbit lingers.
double anomaly_at(const Geodesic& orbit, double chi);
double chi_at(const Geodesic& orbit, double anomaly);

/// The particle on the slice that it crosses at some anomaly. Rates are with respect to tau.
struct Moment {
  double anomaly = 0, tau = 0;
  OrbitPoint particle{};
  double anomaly_rate = 0, phi_rate = 0, r_rate = 0, r_acceleration = 0;
};

Moment moment_at(const Geodesic& orbit, double anomaly);
/// The anomaly at which the particle crosses the slice tau.
double anomaly_on_slice(const Geodesic& orbit, double tau);

/// The Fourier coefficients in chi of the orbit's rates fall as exp(-k times this).
double harmonic_decay(const Geodesic& orbit);

/// The harmonic omega = Omega_phi - n Omega_r of m = 1 that is closest to static. It holds a translation of
/// the whole system, whose amount the field equations give as a force over omega^2.
struct Resonance {
  int n;
  double detuning;    ///< |omega|/Omega_phi
  bool undetermined;  ///< if no grid's errors are small enough for that; the translation is then set to zero
};
Resonance nearest_resonance(const Geodesic& orbit);

inline double phase_of(long j, int phases) { return 2 * std::numbers::pi * double(j) / phases; }

/// The weights of the values in their trigonometric interpolant.
std::vector<double> phase_weights(int phases, double anomaly);

/// d/dpsi of that interpolant at the same phases, as a matrix stored by rows.
std::vector<double> phase_derivative(int phases);

}  // namespace selfforce::solver2d::detail
