#include "particle/singular_field.hpp"

#include <cmath>

#include "equations/paper.hpp"
#include "particle/recursion.hpp"

namespace selfforce::solver2d::detail {
namespace {

/// The Lorenz-gauge operator divided by f, with its coefficients expanded about the particle.
class LocalOperator {
 public:
  LocalOperator(const CircularOrbit<>& orbit, int limit)
      : root_f0_(std::sqrt(orbit.f())),
        Omega_(orbit.frequency()),
        r_({{{}, orbit.radius()}, {{.a = 1}, root_f0_}}, limit),
        f_(1 - 2 / r_),
        local_(orbit.radius(), std::sqrt(azimuthal_scale(orbit)), limit) {}

  Components<Series> operator()(const Components<Series>& u) const {
    FieldJet<Series> jet;
    Components<Series> result;
    const Angles<Series>& angles = local_.angles;
    const Series over_r2 = 1 / (r_ * r_), over_f = 1 / f_;
    const Series on_d_pp = over_r2 * angles.csc2 - Omega_ * Omega_ * over_f;
    for (int c = 0; c < component_count; ++c) {
      const Series along_p = local_.d_p(u[c]);
      jet.value[c] = u[c];
      jet.rate[c] = -Omega_ * along_p;
      jet.d_radial[c] = f_ * d_r(u[c]);
      jet.d_theta[c] = local_.d_theta(u[c]);
      jet.d_phi[c] = local_.csc * along_p;
      result[c] = d_r(jet.d_radial[c]) + on_d_pp * local_.d_p(along_p) +
                  over_r2 * (local_.d_theta(jet.d_theta[c]) + angles.cot * jet.d_theta[c] - 2 / r_ * u[c]);
    }
    const Components<Series> M = paper::undamped_coupling(r_, f_, angles, jet);
    for (int c = 0; c < component_count; ++c) result[c] += over_f * M[c];
    return result;
  }

 private:
  Series d_r(const Series& s) const { return 1 / root_f0_ * differentiate(s, &Monomial::a); }

  double root_f0_, Omega_;
  Series r_, f_;
  LocalAngles<double> local_;
};

}  // namespace

Components<double> coulomb_on_circle(const Geodesic& orbit) {
  using namespace component;
  const double r0 = orbit.semi_latus_rectum(), E = orbit.energy(), L = orbit.angular_momentum();
  Components<double> coulomb{};
  coulomb[tt] = 4 * r0 * E * E;
  coulomb[tph] = -4 * E * L;
  coulomb[phph] = 4 * L * L / r0;
  return coulomb;
}

Components<Series> singular_field(const CircularOrbit<>& orbit, int order) {
  return expand_from_coulomb(coulomb_on_circle(orbit), order, LocalOperator(orbit, order));
}

}  // namespace selfforce::solver2d::detail
