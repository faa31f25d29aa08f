#pragma once

#include <cmath>
#include <complex>

#include <selfforce/background/components.hpp>
#include <selfforce/background/harmonics.hpp>

// Changes of variable between the paper's fields and those that are regular on the future horizon.
//
// m-modes: hbar_ab = w_a w_b u_ab exp(i m phi)/r, with w = (1, 1/f, r, r sin(theta)) in (t, r, theta, phi).
// The same in ingoing coordinates (v, r, theta, phi), with w = (1, 1, r, r sin(theta)), defines U_ab.
//
// lm-modes: the regular amplitudes are w_i = hbar^(i), except
//   w2 = (h1 - h2)/f^2,   w3 = h3/f,   w5 = (h4 - h5)/f,   w9 = (h8 - h9)/f.

namespace selfforce::analytic {

/// U_ab from u_ab.
template <class T, class Real>
Components<T> to_ingoing(Components<T> u, const Real& f) {
  using namespace component;
  u[rr] = (u[rr] - u[tr] - u[tr] + u[tt]) / Real(f * f);
  u[tr] = (u[tr] - u[tt]) / f;
  u[rth] = (u[rth] - u[tth]) / f;
  u[rph] = (u[rph] - u[tph]) / f;
  return u;
}

/// u_ab from U_ab.
template <class T, class Real>
Components<T> from_ingoing(Components<T> U, const Real& f) {
  using namespace component;
  U[rr] = U[tt] + f * (U[tr] + U[tr] + f * U[rr]);
  U[tr] = U[tt] + f * U[tr];
  U[rth] = U[tth] + f * U[rth];
  U[rph] = U[tph] + f * U[rph];
  return U;
}

/// w_i from hbar^(i).
template <class T, class Real>
Multipole<T> to_regular(Multipole<T> h, const Real& f) {
  h[1] = (h[0] - h[1]) / Real(f * f);
  h[2] = h[2] / f;
  h[4] = (h[3] - h[4]) / f;
  h[8] = (h[7] - h[8]) / f;
  return h;
}

/// hbar^(i) from w_i.
template <class T, class Real>
Multipole<T> from_regular(Multipole<T> w, const Real& f) {
  w[1] = w[0] - Real(f * f) * w[1];
  w[2] = f * w[2];
  w[4] = w[3] - f * w[4];
  w[8] = w[7] - f * w[8];
  return w;
}

/// The U_ab of one multipole with real amplitudes w_i. Nothing is divided by f, so the horizon is included.
template <class Real>
Components<std::complex<Real>> ingoing_components(const Multipole<Real>& w, const Real& f,
                                                  const Harmonic<Real>& y) {
  using namespace component;
  Multipole<std::complex<Real>> angular{};
  for (const int k : {3, 5, 6, 7, 9}) angular[k] = w[k];
  for (const int k : {4, 8}) angular[k] = Real(-w[k]);
  Components<std::complex<Real>> U = reconstruct(angular, y);
  U[tt] = Real((w[0] + f * w[2]) * y.Y / 2);
  U[tr] = Real(-(f * w[1] + w[2]) * y.Y / 2);
  U[rr] = Real(w[1] * y.Y);
  return U;
}

}  // namespace selfforce::analytic
