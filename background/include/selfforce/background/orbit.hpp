#pragma once

#include <cmath>
#include <limits>

#include <selfforce/background/errors.hpp>
#include <selfforce/background/geometry.hpp>

namespace selfforce {

/// A circular equatorial geodesic, at phi = 0 when t = 0. The unstable orbits 3 < r0 < 6 are valid sources.
template <class Real = double>
class CircularOrbit {
 public:
  explicit CircularOrbit(const Real& r0) : r0_(r0) {
    if (!(r0 > 3 && r0 <= std::numeric_limits<double>::max())) {
      throw InvalidSetting("r0", static_cast<double>(r0),
                           "choose a finite radius outside the light ring, r0 > 3 (in units of M)");
    }
  }

  const Real& radius() const { return r0_; }
  /// f0 = 1 - 2/r0.
  Real f() const { return metric_f(r0_); }
  /// Omega = dphi/dt.
  Real frequency() const { return 1 / (r0_ * root(r0_)); }
  /// alpha = E/(r0 f0) = 1/sqrt(r0 (r0 - 3)), the amplitude of the monopole's gauge terms.
  Real alpha() const { return 1 / root(r0_ * (r0_ - 3)); }
  /// u^t = dt/d(proper time).
  Real ut() const { return r0_ * alpha(); }
  /// E = -u_t.
  Real energy() const { return (r0_ - 2) * alpha(); }
  /// L = u_phi.
  Real angular_momentum() const { return r0_ / root(r0_ - 3); }

 private:
  static Real root(const Real& x) {
    using std::sqrt;
    return sqrt(x);
  }

  Real r0_;
};

}  // namespace selfforce
