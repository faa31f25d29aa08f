#include "schemes/eccentric/errors.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>

#include "grid/moving/phases.hpp"
#include "schemes/default/errors.hpp"
#include "schemes/eccentric/resonance.hpp"
#include "sum/mode_sum.hpp"

namespace selfforce::solver2d::detail {
namespace {

// The constants of this file were fitted by comparing runs with far better ones; docs/eccentric.md says how.

/// The field's harmonics fall more slowly than the pole of r implies, because the puncture holds high powers
/// of r.
constexpr double pole_share = 0.72;
/// The orders at which the grid errors are taken to fall, with a puncture of order 8 or more, and the bar
/// over the error that they predict.
constexpr double low_mode_order = 7, high_mode_order = 6, cycle_margin = 2;
/// Near a resonance the error of m = 1 is what is left of a radial and a polar one of opposite signs, and
/// falls unevenly. So the earlier difference is trusted only at this order.
constexpr double resonant_order = 5;
/// No relative error of H or the force is taken to be less than this share of the largest.
constexpr double least_share = 0.2;
bool is_local(int place) {
  return std::find(quantity::local.begin(), quantity::local.end(), quantity::kind(place)) !=
         quantity::local.end();
}

/// F_phi is compared with the other components after dividing by r, and its mean after dividing by apastron.
double lever(const Geodesic& orbit, int place, int phases) {
  if (quantity::kind(place) != quantity::F_phi) return 1;
  if (place < quantity::mean_count) return orbit.apastron();
  const double chi = phase_of((place - quantity::mean_count) / 4, phases);
  return orbit.semi_latus_rectum() / (1 + orbit.eccentricity() * std::cos(chi));
}

/// For each kind of quantity, the largest of its errors.
std::array<double, quantity::mean_count> envelope(const Geodesic& orbit, const Quantities<double>& errors) {
  std::array<double, quantity::mean_count> largest{};
  for (int q = 0; q < errors.count(); ++q) {
    double& entry = largest[quantity::kind(q)];
    const double error = errors[q] / lever(orbit, q, errors.phases());
    if (error > entry || std::isnan(error)) entry = error;
  }
  return largest;
}

Quantities<double> distances(const Geodesic& orbit, const RunResult& a, const RunResult& b) {
  auto gaps = Quantities<double>::with_count(a.steady.count());
  for (int q = 0; q < gaps.count(); ++q) gaps[q] = std::abs(a.steady[q].value - b.steady[q].value);
  return spread_around(orbit, gaps);
}

}  // namespace

double relative_size_around(const Geodesic& orbit, const Quantities<double>& errors) {
  using namespace quantity;
  const auto largest = envelope(orbit, errors);
  return relative_size(orbit.periastron(),
                       {largest[H], std::max(largest[F_t], largest[F_phi]), largest[F_r]});
}

Quantities<double> spread_around(const Geodesic& orbit, const Quantities<double>& errors) {
  const auto largest = envelope(orbit, errors);
  Quantities<double> spread = errors;
  for (int q = 0; q < errors.count(); ++q)
    spread[q] = largest[quantity::kind(q)] * lever(orbit, q, errors.phases());
  return spread;
}

double field_decay(const Geodesic& orbit) {
  return std::min(harmonic_decay(orbit), pole_share * std::acosh(1 / orbit.eccentricity()));
}

Quantities<Estimate<>> finest_cycle(const Geodesic& orbit, int m, int puncture_order, const Runs& runs) {
  using namespace quantity;
  const auto fine = runs.rbegin(), middle = std::next(fine), coarse = std::next(middle);
  const Quantities<double> before = distances(orbit, middle->second, coarse->second),
                           last = distances(orbit, fine->second, middle->second);
  const double order = puncture_order < 8 ? 0.75 * (puncture_order - 1)
                       : m <= 1           ? low_mode_order
                                          : high_mode_order;
  const double earlier_order = m == 1 && amplifies_errors(orbit) ? std::min(order, resonant_order) : order;
  Quantities<double> errors = last;
  for (int q = 0; q < errors.count(); ++q)
    errors[q] = cycle_margin * predicted_error({coarse->first, middle->first, fine->first}, before[q],
                                               last[q], earlier_order, order);

  // They are the value and derivatives of one field, so none can be far more accurate than the worst.
  const RunResult& run = fine->second;
  const double r = orbit.periastron();
  const double least = least_share * relative_size_around(orbit, errors);
  const auto diagnostic = [&others = run.diagnostics.others](const char* name) {
    return others.contains(name) ? others.at(name) : 0;
  };
  const double added =
      diagnostic(phase_error_name) + diagnostic(resonance_error_name) + 2 * field_round_off(run);
  Quantities<Estimate<>> result = run.steady;
  for (int q = 0; q < result.count(); ++q) {
    if (is_local(q)) {
      const double size = kind(q) == H ? 2 / r : 2 / (r * r) * lever(orbit, q, result.phases());
      result[q].grid_error = std::max(errors[q], least * size) + added * size;
    } else {
      // A flux is the square of a wave, which two grids can get wrong alike where it is faint.
      const double omega = (m + 1) * orbit.azimuthal_frequency(),
                   per_flux = q >= angular_flux_infinity ? (m + 1) / omega : 1;
      const double wave = omega * (least + 2 * field_round_off(run)) * std::sqrt(per_flux);
      result[q].grid_error = errors[q] + wave * (2 * std::sqrt(std::abs(result[q].value)) + wave);
    }
  }
  return result;
}

Quantities<Tail> tails_around(const Geodesic& orbit, int puncture_order,
                              const Quantities<std::vector<Estimate<>>>& modes) {
  auto tails = Quantities<Tail>::with_count(modes.count());
  auto errors = Quantities<double>::with_count(modes.count());
  for (int q = 0; q < modes.count(); ++q) {
    tails[q] = is_local(q) ? power_law_tail(orbit, puncture_order, quantity::kind(q), modes[q])
                           : geometric_tail(orbit, modes[q]);
    errors[q] = tails[q].error;
  }
  errors = spread_around(orbit, errors);
  for (int q = 0; q < modes.count(); ++q) tails[q].error = errors[q];
  return tails;
}

}  // namespace selfforce::solver2d::detail
