#pragma once

#include <cmath>

// Schwarzschild spacetime with G = c = M = 1: ds^2 = -f dt^2 + dr^2/f + r^2 (dtheta^2 + sin^2(theta) dphi^2).

namespace selfforce {

/// f = 1 - 2/r, written so that it keeps its digits near the horizon.
template <class Real>
Real metric_f(const Real& r) {
  return (r - 2) / r;
}

/// r_* = r + 2 ln(r/2 - 1), so that dr_*/dr = 1/f.
template <class Real>
Real tortoise(const Real& r) {
  using std::log;
  return r + 2 * log((r - 2) / 2);
}

/// A radius with its f, which cannot be recovered from r close to the horizon.
template <class Real>
struct RadialPoint {
  Real r, f;
};

/// The inverse of tortoise().
///
/// Solves e^z + z = r_*/2 - 1 for z = ln(r/2 - 1). The closed form in Lambert's W overflows beyond r_* =
/// 1400.
template <class Real>
RadialPoint<Real> from_tortoise(const Real& r_star) {
  using std::exp, std::log;
  const Real target = r_star / 2 - 1;
  const auto newton_step = [&](const Real& z) -> Real { return z - (exp(z) + z - target) / (exp(z) + 1); };
  // This start lies above the root of a convex function, so the iterates fall until round-off stops them.
  Real z = target > 1 ? Real(log(target)) : target;
  for (Real next = newton_step(z); next < z; next = newton_step(z)) z = next;
  const Real height = exp(z);
  return {2 + 2 * height, height / (1 + height)};
}

}  // namespace selfforce
