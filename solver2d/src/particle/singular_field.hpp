#pragma once

#include <selfforce/background/components.hpp>
#include <selfforce/background/geodesic.hpp>
#include <selfforce/background/orbit.hpp>

#include "particle/series.hpp"

namespace selfforce::solver2d::detail {

/// B = r0^3 f0/(r0 - 3), the squared proper length of a unit change of phi - Omega t.
template <class Real>
Real azimuthal_scale(const CircularOrbit<Real>& orbit) {
  const Real r0 = orbit.radius();
  return r0 * r0 * (r0 - 2) / (r0 - 3);
}

/// The factors of 1/rho in Coulomb's field, hbar_ab = 4 u_a u_b/rho: the leading order of Eq. (55) of
/// arXiv:1211.4586. They hold with a spin too.
Components<double> coulomb_on_circle(const Geodesic& orbit);

/// The first `order` orders of the Detweiler-Whiting singular field, as the paper's u_ab in four dimensions.
/// In the variables of recursion.hpp,
///   p = phi - Omega t,   x = (r - r0)/sqrt(f0),   y = r0 (theta - pi/2).
Components<Series> singular_field(const CircularOrbit<>& orbit, int order);

}  // namespace selfforce::solver2d::detail
