#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include <boost/math/special_functions/ellint_1.hpp>
#include <boost/math/special_functions/ellint_2.hpp>

#include <selfforce/background/estimate.hpp>
#include <selfforce/background/fit.hpp>
#include <selfforce/background/harmonics.hpp>
#include <selfforce/background/orbit.hpp>

namespace selfforce::solver1d::detail {

/// The limits of the retarded l-modes as l grows, which the singular field accounts for. For F_r, whose
/// one-sided limits also have terms that grow with l, this is the mean of the two sides. F_t needs no
/// regularisation.
template <class Real>
struct RegularisationParameters {
  explicit RegularisationParameters(const CircularOrbit<Real>& orbit) {
    using std::sqrt;
    const Real r0 = orbit.radius(), L = orbit.angular_momentum(), energy = orbit.energy();
    const Real reach = sqrt(r0 * r0 + L * L), modulus = L / reach;
    const Real K = boost::math::ellint_1(modulus), E = boost::math::ellint_2(modulus);
    H = 2 * K / (pi<Real>() * reach);
    F_r = r0 * energy * energy * (E - 2 * K) / (pi<Real>() * orbit.f() * reach * reach * reach);
  }

  Real H, F_r;
};

/// A regularised mode is asymptotic to a sum over k >= 1 of c_k/P_k(l), where
/// P_k(l) = product over j = 1..k of (2l + 1 - 2j) (2l + 1 + 2j).
///
/// Fits `terms` of these through as many modes, `stride` apart and ending at `last`. Returns the weight of
/// each mode l <= last in the sum of the fit over l > last.
template <class Real>
std::vector<Real> tail_weights(int terms, int last, int stride) {
  // Each function is scaled to 1 at l = last.
  const auto factor = [](int l, int j) { return Real((2 * l + 1 - 2 * j) * (2 * l + 1 + 2 * j)); };
  std::vector<std::vector<Real>> basis(terms);
  for (int i = 0; i < terms; ++i) {
    Real function = 1;
    for (int k = 1; k <= terms; ++k)
      basis[i].push_back(function *= factor(last, k) / factor(last - i * stride, k));
  }
  const LinearFit<Real> fit(basis);
  std::vector<Real> weights(last + 1, Real(0));
  for (int k = 1; k <= terms; ++k) {
    // The sum of P_k(last)/P_k(l) over l > last telescopes to this.
    const Real sum = Real((2 * last + 2) * (2 * last + 1 - 2 * k)) / ((4 * k - 2) * (2 * last + 1));
    for (int i = 0; i < terms; ++i) weights[last - i * stride] += sum * fit.influence(k - 1)[i];
  }
  return weights;
}

template <class Real>
Estimate<Real> partial_sum(const std::vector<Estimate<Real>>& modes) {
  Estimate<Real> sum;
  for (const Estimate<Real>& mode : modes) sum += mode;
  return sum;
}

/// The sum of the modes up to `last` and of the tail fitted to them. It has the errors that come from the
/// modes.
template <class Real>
Estimate<Real> fitted_sum(const std::vector<Estimate<Real>>& modes, int terms, int last, int stride) {
  Estimate<Real> sum = partial_sum<Real>({modes.begin(), modes.begin() + last + 1});
  if (terms == 0) return sum;
  const std::vector<Real> weights = tail_weights<Real>(terms, last, stride);
  // The weights alternate in sign, so they magnify only what varies at random with l. That adds in
  // quadrature.
  double grid = 0, relaxation = 0;
  for (int l = 0; l <= last; ++l) {
    const Estimate<Real> share = weights[l] * modes[l];
    sum.value += share.value;
    grid = std::hypot(grid, share.grid_error);
    relaxation = std::hypot(relaxation, share.relaxation_error);
  }
  sum.grid_error += grid;
  sum.relaxation_error += relaxation;
  return sum;
}

/// The sum over all l of modes that fall as l^-2, by whichever fit has the smallest error.
template <class Real>
Estimate<Real> sum_with_power_tail(const std::vector<Estimate<Real>>& modes) {
  const int last = static_cast<int>(modes.size()) - 1;
  const auto gap = [](const Estimate<Real>& a, const Estimate<Real>& b) {
    return std::abs(static_cast<double>(Real(a.value - b.value)));
  };
  Estimate<Real> best = fitted_sum(modes, 1, last, 1);
  best.mode_tail_error = 2 * gap(best, partial_sum(modes));
  for (const int stride : {1, 2}) {
    std::vector<Estimate<Real>> sums{partial_sum(modes)};
    for (int terms = 1; last - (terms - 1) * stride >= 2; ++terms)
      sums.push_back(fitted_sum(modes, terms, last, stride));
    for (std::size_t terms = 2; terms + 1 < sums.size(); ++terms) {
      Estimate<Real> sum = sums[terms];
      sum.mode_tail_error = 2 * std::max(gap(sum, sums[terms - 1]), gap(sum, sums[terms + 1]));
      if (sum.error() < best.error()) best = sum;
    }
  }
  return best;
}

/// The sum over all l of radiative modes, which are positive and fall geometrically.
template <class Real>
Estimate<Real> sum_with_geometric_tail(const std::vector<Estimate<Real>>& modes, double r0) {
  // The ratio of successive modes tends to e^2/(4 r0) for a wide orbit, and to 1 at the light ring. This lies
  // above it in between, so the tail is between nothing and twice the estimate.
  const double ratio = 1.85 / (r0 - 1.15), remainder = ratio / (1 - ratio);
  const Estimate<Real>& last = modes.back();
  Estimate<Real> sum = partial_sum(modes);
  sum.value += last.value * (remainder / 2);
  sum.mode_tail_error = remainder * (std::abs(static_cast<double>(last.value)) + last.error());
  return sum;
}

}  // namespace selfforce::solver1d::detail
