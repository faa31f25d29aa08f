#pragma once

#include <array>
#include <cmath>
#include <concepts>
#include <type_traits>

// Automatic differentiation to second order in the four coordinates.

namespace selfforce::analytic {

/// Coordinates (t or v, r, theta, phi), or the components of a vector.
template <class T>
using Point = std::array<T, 4>;

/// A value with its first and second derivatives. T may be real, complex, or itself a Jet.
template <class T>
struct Jet {
  T value = T(0);
  Point<T> d{};          ///< d[a] is the derivative along coordinate a
  Point<Point<T>> dd{};  ///< symmetric

  Jet() = default;
  /// A constant.
  template <class U>
  // NOLINTNEXTLINE(google-explicit-constructor): formulas mix the two
  requires std::constructible_from<T, const U&> Jet(const U& constant) : value(constant) {}

  friend Jet operator+(Jet x, const Jet& y) {
    x.value = x.value + y.value;
    for (int a = 0; a < 4; ++a) {
      x.d[a] = x.d[a] + y.d[a];
      for (int b = 0; b <= a; ++b) x.dd[a][b] = x.dd[b][a] = x.dd[a][b] + y.dd[a][b];
    }
    return x;
  }
  friend Jet operator-(Jet x) {
    x.value = -x.value;
    for (int a = 0; a < 4; ++a) {
      x.d[a] = -x.d[a];
      for (int b = 0; b < 4; ++b) x.dd[a][b] = -x.dd[a][b];
    }
    return x;
  }
  friend Jet operator-(const Jet& x, const Jet& y) { return x + -y; }
  friend Jet operator*(const Jet& x, const Jet& y) {
    Jet z(T(x.value * y.value));
    for (int a = 0; a < 4; ++a) {
      z.d[a] = x.d[a] * y.value + x.value * y.d[a];
      for (int b = 0; b <= a; ++b) {
        z.dd[a][b] = z.dd[b][a] =
            x.dd[a][b] * y.value + x.d[a] * y.d[b] + x.d[b] * y.d[a] + x.value * y.dd[a][b];
      }
    }
    return z;
  }
  friend Jet operator/(const Jet& x, const Jet& y) {
    const T q = T(1) / y.value;
    return x * y.chain(q, -q * q, T(2) * q * q * q);
  }
  Jet& operator+=(const Jet& y) { return *this = *this + y; }
  Jet& operator-=(const Jet& y) { return *this = *this - y; }
  Jet& operator*=(const Jet& y) { return *this = *this * y; }
  Jet& operator/=(const Jet& y) { return *this = *this / y; }

  friend Jet sin(const Jet& x) {
    using std::cos, std::sin;
    const T sine = sin(x.value);
    return x.chain(sine, cos(x.value), -sine);
  }
  friend Jet cos(const Jet& x) {
    using std::cos, std::sin;
    const T cosine = cos(x.value);
    return x.chain(cosine, -sin(x.value), -cosine);
  }
  friend Jet exp(const Jet& x) {
    using std::exp;
    const T e = exp(x.value);
    return x.chain(e, e, e);
  }
  friend Jet log(const Jet& x) {
    using std::log;
    const T q = T(1) / x.value;
    return x.chain(log(x.value), q, -q * q);
  }
  friend Jet sqrt(const Jet& x) {
    using std::sqrt;
    const T root = sqrt(x.value), slope = T(1) / (T(2) * root);
    return x.chain(root, slope, -slope / (T(2) * x.value));
  }

  /// F(*this), given F and its first two derivatives at `value`.
  Jet chain(const T& F, const T& dF, const T& ddF) const {
    Jet z(F);
    for (int a = 0; a < 4; ++a) {
      z.d[a] = dF * d[a];
      for (int b = 0; b <= a; ++b) z.dd[a][b] = z.dd[b][a] = dF * dd[a][b] + ddF * d[a] * d[b];
    }
    return z;
  }
};

/// The coordinates as jets. Any formula evaluated on them carries its derivatives along.
template <class T>
Point<Jet<T>> variables(const Point<T>& x) {
  Point<Jet<T>> jets;
  for (int a = 0; a < 4; ++a) {
    jets[a].value = x[a];
    jets[a].d[a] = T(1);
  }
  return jets;
}

/// A number without its derivatives, if it has any.
template <class T>
const T& value_of(const T& x) {
  return x;
}
template <class T>
const auto& value_of(const Jet<T>& x) {
  return value_of(x.value);
}

/// The number type under any jets.
template <class T>
using Scalar = std::remove_cvref_t<decltype(value_of(std::declval<T>()))>;

}  // namespace selfforce::analytic
