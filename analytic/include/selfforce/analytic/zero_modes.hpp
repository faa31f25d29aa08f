#pragma once

#include <cmath>
#include <complex>

#include <selfforce/analytic/detail/logarithms.hpp>
#include <selfforce/analytic/variables.hpp>
#include <selfforce/background/harmonics.hpp>

// The vacuum Lorenz-gauge solutions with l < 2 that no boundary condition excludes, because they are regular
// from the future horizon (x = 1) to null infinity (x = 0). Here x = 2/r and f = 1 - x.

namespace selfforce::analytic {

enum class ZeroMode {
  stationary,   ///< N, l = 0: pure gauge, with h_tr != 0
  mass,         ///< W, l = 0: changes the black hole's mass; dW/dtau = N
  spin,         ///< R, l = 1 odd: changes its angular momentum
  translation,  ///< T, l = 1 even: displaces it
  boost,        ///< B, l = 1 even: sets it moving; dB/dtau = T
};

constexpr int multipole_order(ZeroMode mode) {
  return mode == ZeroMode::stationary || mode == ZeroMode::mass ? 0 : 1;
}

/// tau = v - 2r - 4 ln(r/2), from the advanced time v = t + r_*. It differs from the time of any other
/// horizon-to-infinity slicing by a function of x that is finite at both ends.
template <class T>
T hyperboloidal_time(const T& v, const T& x) {
  using std::log;
  return v - 4 / x + 4 * log(x);
}

/// The regular amplitudes w_i (variables.hpp) at tau = hyperboloidal_time(), for 0 <= x <= 1.
template <class T>
Multipole<T> zero_mode(ZeroMode mode, const T& tau, const T& x) {
  Multipole<T> w{};
  auto& [w1, w2, w3, w4, w5, w6, w7, w8, w9, w10] = w;
  const T xx = x * x, f = 1 - x;
  switch (mode) {
    case ZeroMode::stationary:
      w1 = xx * (x - 2);
      w2 = x;
      w3 = w6 = 2 * xx;
      break;
    case ZeroMode::mass: {
      const T growth = x * tau - 4 * detail::x_log_x(x);
      // (x ln(x) + f)/f^2, which is 1/2 on the horizon.
      const T logarithm =
          value_of(x) > 0.5 ? T(1 - x * detail::log_remainder(f)) : T((detail::x_log_x(x) + f) / (f * f));
      w1 = growth * x * (x - 2) + 2 * xx * x - 7 * x + 4;
      w2 = growth + 2 * logarithm + 2 * x + 4;
      w3 = w6 = 2 * growth * x + 4 * xx + 8 * x + 2;
      break;
    }
    case ZeroMode::spin:
      w8 = w9 = x;
      break;
    case ZeroMode::translation:
      w3 = w6 = x;
      w5 = 2 * x;
      break;
    case ZeroMode::boost: {
      const T growth = x * tau - 2 * detail::x_log_x(x);
      w1 = xx * x;
      w2 = 2 + x;
      w3 = w6 = growth + 2 + 2 * xx;
      w4 = -4;
      w5 = 2 * growth - 4 * x;
      break;
    }
  }
  return w;
}

/// The same mode times the harmonic (l, m), as the ingoing components U_ab (variables.hpp).
template <class Real>
Components<std::complex<Real>> zero_mode_components(ZeroMode mode, int m, const Real& tau, const Real& x,
                                                    const Real& theta) {
  return ingoing_components(zero_mode(mode, tau, x), Real(1 - x), harmonic(multipole_order(mode), m, theta));
}

}  // namespace selfforce::analytic
