#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <cstdlib>
#include <string>
#include <vector>

#include <selfforce/background/components.hpp>
#include <selfforce/background/errors.hpp>

// Scalar and tensor spherical harmonics at phi = 0, with the Condon-Shortley phase. The tensor basis is that
// of Dolan & Barack, arXiv:1211.4586, Appendix D.

namespace selfforce {

template <class Real>
Real pi() {
  using std::acos;
  return acos(Real(-1));
}

/// The ten amplitudes of one (l, m). Entry i - 1 holds hbar^(i); i = 1..7 are even and i = 8..10 odd.
template <class T>
using Multipole = std::array<T, 10>;

/// Whether hbar^(i) exists: i = 4, 5, 8, 9 start at l = 1, and i = 7, 10 at l = 2.
constexpr bool has_amplitude(int l, int i) {
  constexpr Multipole<int> lowest_l{0, 0, 0, 1, 1, 0, 2, 1, 1, 2};
  return l >= lowest_l.at(i - 1);
}

/// Y = Y_lm(theta, 0) and the real angular functions of the tensor harmonics, all finite at the poles.
template <class Real>
struct Harmonic {
  int l = 0, m = 0;
  Real Y = 0;
  Real dY = 0;  ///< dY/dtheta
  Real V = 0;   ///< m Y/sin(theta)
  Real T1 = 0;  ///< 2 m (dY - cot(theta) Y)/sin(theta)
  Real T2 = 0;  ///< d2Y - cot(theta) dY + m^2 Y/sin^2(theta)

  /// d^2Y/dtheta^2, from Legendre's equation.
  Real d2Y() const { return (T2 - l * (l + 1) * Y) / 2; }
};

namespace detail {

/// Wigner's d^l_mn(theta) for l = 0..lmax, by the upward recurrence in l, which is stable.
template <class Real>
std::vector<Real> wigner_d(int lmax, int m, int n, const Real& theta) {
  using std::cos, std::sin, std::sqrt;
  std::vector<Real> d(lmax + 1, Real(0));
  const int lowest = std::max(std::abs(m), std::abs(n));
  if (lowest > lmax) return d;

  // The start is +-sqrt(binomial(a + b, a)) sin^a(theta/2) cos^b(theta/2). Pairing the factors avoids
  // overflow.
  const int a = std::abs(m - n), b = std::abs(m + n);
  const Real half_sine = sin(theta / 2), half_cosine = cos(theta / 2), cosine = cos(theta);
  Real start = m > n && a % 2 == 1 ? -1 : 1;
  for (int k = 1; k <= std::max(a, b); ++k) {
    if (k <= a) start *= half_sine * sqrt(Real(b + k) / k);
    if (k <= b) start *= half_cosine;
  }
  d[lowest] = start;

  // cos(theta) d^l = c(l + 1) d^(l+1)/(2l + 1) + m n d^l/(l (l + 1)) + c(l) d^(l-1)/(2l + 1).
  Real c_below = 0;
  for (int l = lowest; l < lmax; ++l) {
    const int next = l + 1;
    const Real c_above = sqrt(Real(next * next - m * m) * (next * next - n * n)) / next;
    Real sum = (2 * l + 1) * cosine * d[l];
    if (l > 0) sum -= Real(2 * l + 1) * (m * n) / (l * next) * d[l] + c_below * d[l - 1];
    d[next] = sum / c_above;
    c_below = c_above;
  }
  return d;
}

}  // namespace detail

/// The harmonics of one m for l = 0..lmax; those with l < |m| are zero. They are sums of spin-weighted
/// harmonics, so nothing is divided by sin(theta).
template <class Real>
std::vector<Harmonic<Real>> harmonics(int lmax, int m, const Real& theta) {
  using std::sqrt;
  if (lmax < std::abs(m)) {
    throw InvalidSetting("l", lmax, "a harmonic needs l >= |m| = " + std::to_string(std::abs(m)));
  }
  const auto spin = [&](int n) { return detail::wigner_d(lmax, m, n, theta); };
  const std::vector<Real> d0 = spin(0), plus1 = spin(1), minus1 = spin(-1), plus2 = spin(2),
                          minus2 = spin(-2);
  const Real sphere = 4 * pi<Real>();
  std::vector<Harmonic<Real>> all;
  all.reserve(lmax + 1);
  for (int l = 0; l <= lmax; ++l) {
    const Real scalar = sqrt((2 * l + 1) / sphere);
    const Real vector = scalar * sqrt(Real(l * (l + 1))) / 2;
    const Real tensor = l < 2 ? Real(0) : Real(vector * sqrt(Real((l - 1) * (l + 2))));
    all.push_back({l, m, scalar * d0[l], vector * (minus1[l] - plus1[l]), -vector * (minus1[l] + plus1[l]),
                   tensor * (plus2[l] - minus2[l]), tensor * (plus2[l] + minus2[l])});
  }
  return all;
}

template <class Real>
Harmonic<Real> harmonic(int l, int m, const Real& theta) {
  return harmonics(l, m, theta).back();
}

/// The share of one (l, m) in the m-mode u_ab, where hbar_ab = w_a w_b u_ab exp(i m phi)/r and
/// w = (1, 1/f, r, r sin(theta)). Amplitudes that do not exist at this l are ignored.
template <class Real>
Components<std::complex<Real>> reconstruct(const Multipole<std::complex<Real>>& h, const Harmonic<Real>& y) {
  using namespace component;
  using Complex = std::complex<Real>;
  const auto& [h1, h2, h3, h4, h5, h6, h7, h8, h9, h10] = h;
  const int N = y.l * (y.l + 1), lambda = N - 2;
  const Real vector = y.l < 1 ? Real(0) : Real(Real(1) / (2 * N));
  const Real tensor = y.l < 2 ? Real(0) : Real(vector / lambda);
  const Real Y = y.Y / 2, dY = vector * y.dY, T2 = tensor * y.T2;
  const Complex V(0, vector * y.V), T1(0, tensor * y.T1);

  Components<Complex> u;
  u[tt] = (h1 + h3) * Y;
  u[tr] = h2 * Y;
  u[rr] = (h1 - h3) * Y;
  u[tth] = h4 * dY + h8 * V;
  u[tph] = h4 * V - h8 * dY;
  u[rth] = h5 * dY + h9 * V;
  u[rph] = h5 * V - h9 * dY;
  u[thth] = h6 * Y + (h7 * T2 + h10 * T1);
  u[phph] = h6 * Y - (h7 * T2 + h10 * T1);
  u[thph] = h7 * T1 - h10 * T2;
  return u;
}

/// The inverse of reconstruct(): hbar^(i)_lm is the integral of this times sin(theta) dtheta from 0 to pi.
template <class Real>
Multipole<std::complex<Real>> projection_density(const Components<std::complex<Real>>& u,
                                                 const Harmonic<Real>& y) {
  using namespace component;
  using Complex = std::complex<Real>;
  const Real two = 2, circle = 2 * pi<Real>();
  const Real Y = circle * y.Y, dY = circle * y.dY, T2 = circle * y.T2;
  const Complex V(0, -circle * y.V), T1(0, -circle * y.T1);  // conjugated
  const Complex plus = u[thth] - u[phph], cross = two * u[thph];
  return {(u[tt] + u[rr]) * Y,
          two * u[tr] * Y,
          (u[tt] - u[rr]) * Y,
          two * (u[tth] * dY + u[tph] * V),
          two * (u[rth] * dY + u[rph] * V),
          (u[thth] + u[phph]) * Y,
          plus * T2 + cross * T1,
          two * (u[tth] * V - u[tph] * dY),
          two * (u[rth] * V - u[rph] * dY),
          plus * T1 - cross * T2};
}

}  // namespace selfforce
