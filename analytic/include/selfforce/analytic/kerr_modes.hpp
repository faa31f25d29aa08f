#pragma once

#include <cmath>

#include <selfforce/analytic/kerr.hpp>
#include <selfforce/analytic/monopole.hpp>
#include <selfforce/background/geodesic.hpp>

// The vacuum Lorenz-gauge solutions of Kerr that are known in closed form, and the choices of monopole that
// follow from them. Each is h_ab, not its trace reverse. Hess is the covariant Hessian, so 2 Hess(Phi) is the
// pure gauge of xi_a = d_a Phi. T is a number or a Jet.

namespace selfforce::analytic {

/// 2 Hess(Phi) in the hole's chart, where `gradient` gives d_a Phi at a Point of jets.
template <class T, class Gradient>
Components<T> twice_hessian(Kerr hole, const Point<T>& x, const Gradient& gradient) {
  const Point<Jet<T>> y = variables(x);
  return pure_gauge(hole, x, contract(inverse_metric(hole, y), gradient(y)));
}

/// N = 2 Hess(v - r - 2 ln(r - r_-)) in ingoing coordinates. It is stationary, regular at both ends, and has
/// no charges. It changes F_r, and Q = (1/2) Integral Sigma hbar^r_v sin(theta) dtheta by -2.
template <class T>
Components<T> kerr_stationary_mode(double a, const Point<T>& x) {
  using J = Jet<T>;
  const Kerr hole{a, Chart::ingoing};
  return twice_hessian(hole, x, [&](const Point<J>& y) {
    return Point<J>{J(1), J(-1) - J(2) / (y[1] - J(hole.inner_horizon())), J(0), J(0)};
  });
}

/// The translation 2 Hess(Re((r - 1 + i a) sin(theta) exp(i psi))) in ingoing coordinates. The imaginary part
/// is the same, turned by a right angle.
template <class T>
Components<T> kerr_translation(double a, const Point<T>& x) {
  using J = Jet<T>;
  return twice_hessian(Kerr{a, Chart::ingoing}, x, [a](const Point<J>& y) {
    const J along = (y[1] - J(1)) * cos(y[3]) - J(a) * sin(y[3]),
            across = (y[1] - J(1)) * sin(y[3]) + J(a) * cos(y[3]);
    return Point<J>{J(0), sin(y[2]) * cos(y[3]), cos(y[2]) * along, -sin(y[2]) * across};
  });
}

/// dPhi/dr of the mass mode.
template <class T>
T mass_potential_slope(Kerr hole, const T& r) {
  const double outer = hole.horizon();
  return (r * r + T(outer) * r + T(outer * outer + hole.a * hole.a)) / (r - T(hole.inner_horizon()));
}

/// K = 2g - 2 Hess(Phi) in either chart, where Box(Phi) = 3 and dPhi/dtheta = a^2 sin(theta) cos(theta). It
/// has the charges (1, 2a) and Q = 0, is regular on the horizon, and has h_tt -> -2 at infinity. For a = 0 it
/// is 2A - B of monopole_basis.hpp.
template <class T>
Components<T> kerr_mass_mode(Kerr hole, const Point<T>& x) {
  using J = Jet<T>;
  Components<T> h = twice_hessian(hole, x, [&](const Point<J>& y) {
    return Point<J>{J(0), mass_potential_slope(hole, y[1]), J(hole.a * hole.a) * sin(y[2]) * cos(y[2]), J(0)};
  });
  const Components<T> g = hole(x);
  for (int c = 0; c < component_count; ++c) h[c] = T(2) * g[c] - h[c];
  return h;
}

/// The h_ab in Boyer-Lindquist coordinates that `choice` adds to the stationary solution that is regular at
/// both ends: alpha K, which removes the charges -alpha (1, 2a) from the black hole, and for `flat` also the
/// pure gauge of xi = -alpha t d_t.
template <class T>
Components<T> kerr_monopole_correction(const Geodesic& orbit, Monopole choice, const Point<T>& x) {
  using namespace component;
  if (choice == Monopole::berndtson) return {};
  const Kerr hole{orbit.spin()};
  Components<T> h = kerr_mass_mode(hole, x);
  if (choice == Monopole::flat) {
    const Components<T> g = hole(x);
    h[tt] -= T(2) * g[tt];
    h[tph] -= g[tph];
  }
  for (T& entry : h) entry *= T(orbit.alpha());
  return h;
}

/// What that adds to H and F_r.
inline MonopoleShift<double> kerr_monopole_shift(const Geodesic& orbit, Monopole choice) {
  if (choice == Monopole::berndtson) return {};
  const Kerr hole{orbit.spin()};
  const double r0 = orbit.semi_latus_rectum(), alpha = orbit.alpha();
  const double ut = orbit.mean_ut(), Omega = orbit.azimuthal_frequency();
  // A stationary displacement xi^r changes F_r by (xi^r/2) u^a u^b d_r d_r g_ab = 3 (Omega u^t)^2 xi^r.
  const double displacement = -hole.f(r0) * mass_potential_slope(hole, r0);
  MonopoleShift<double> shift{-alpha, 3 * alpha * Omega * Omega * ut * ut * displacement};
  if (choice == Monopole::flat) {
    shift.H += alpha * ut * orbit.energy();
    shift.F_r += 2 * alpha * ut * ut * (1 - hole.a * Omega) / (r0 * r0);
  }
  return shift;
}

}  // namespace selfforce::analytic
