#pragma once

#include <cmath>
#include <limits>

#include <selfforce/analytic/jet.hpp>

// Logarithms in the combinations that stay finite at the horizon and at infinity.

namespace selfforce::analytic::detail {

/// x ln(x), for x >= 0.
template <class T>
T x_log_x(const T& x) {
  using std::log;
  return value_of(x) > 0 ? T(x * log(x)) : T(0);
}

/// -(ln(1 - z) + z)/z^2 = 1/2 + z/3 + z^2/4 + ..., for 0 <= z < 1, without the cancellation at small z.
template <class T>
T log_remainder(const T& z) {
  using std::log;
  if (4 * value_of(z) > 1) return -(log(1 - z) + z) / (z * z);
  T sum(0);
  for (int k = std::numeric_limits<Scalar<T>>::digits / 2 + 8; k >= 2; --k)
    sum = sum * z + Scalar<T>(Scalar<T>(1) / k);
  return sum;
}

}  // namespace selfforce::analytic::detail
