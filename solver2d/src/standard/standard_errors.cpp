#include <selfforce/solver2d/detail/standard_errors.hpp>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <limits>

#include <selfforce/solver2d/detail/mode_sum.hpp>

namespace selfforce::solver2d::detail {
namespace {

/// What rounding the stencils leaves in each quantity, which no difference of two runs is sure to show.
Quantities<double> round_off(const CircularOrbit<>& orbit, int m, const RunResult& run) {
  const double r0 = orbit.radius(), omega = m * orbit.frequency(), rows = run.diagnostics.at("rows");
  const double in_field =
      std::numeric_limits<double>::epsilon() * rows * rows / 10 * run.diagnostics.at("largest_field");
  // On a wide orbit m = 1 is close to resonance with the black hole's free drift.
  const double in_H = in_field / r0 * (m == 1 ? 1 + r0 / 10 : 1);
  const auto in_flux = [&](quantity::Index q) {
    return 2 * std::sqrt(std::abs(run.steady[q].value)) * omega * in_field;
  };
  return {in_H, omega * in_H, 3 * in_H / r0, in_flux(quantity::flux_infinity),
          in_flux(quantity::flux_horizon)};
}

}  // namespace

Quantities<Estimate<>> finest_run(const CircularOrbit<>& orbit, int m, int puncture_order, const Runs& runs) {
  const auto fine = runs.rbegin(), middle = std::next(fine), coarse = std::next(middle);
  // The residual field of a puncture of order N allows about order N - 1, and assuming three quarters of that
  // covers the jitter from the wall of the tube moving between rows.
  const double cautious = 0.75 * (puncture_order >= 8 ? 8 : puncture_order - 1);
  const double last_step = double(fine->first) / middle->first,
               earlier_step = double(middle->first) / coarse->first;

  // Either difference predicts the error that is left, and either can be small by chance.
  Quantities<double> error{};
  for (int q = 0; q < quantity_count; ++q) {
    // With a high-order puncture, the lowest modes of H and F_r are limited by the stencils alone: they
    // converge steadily at order 8, and faster on the coarsest grids.
    const bool steady = puncture_order >= 8 && m < 5 && (q == quantity::H || q == quantity::F_r);
    const double last_order = steady ? 7 : cautious, earlier_order = steady ? 8 : cautious;
    const double last = std::abs(fine->second.steady[q].value - middle->second.steady[q].value);
    const double before = std::abs(middle->second.steady[q].value - coarse->second.steady[q].value);
    error[q] =
        std::max(last / (std::pow(last_step, last_order) - 1),
                 before / (std::pow(earlier_step, earlier_order) - 1) / std::pow(last_step, earlier_order));
    if (last > before / 2) error[q] = std::max(error[q], last);
  }
  // So can both, but hardly for all quantities at once: they are the value and derivatives of one field.
  const double r0 = orbit.radius();
  error[quantity::H] = std::max(error[quantity::H], error[quantity::F_r] * r0 / 4);
  error[quantity::F_r] = std::max(error[quantity::F_r], error[quantity::H] / r0);
  error[quantity::F_t] = std::max(error[quantity::F_t], error[quantity::H] * m * orbit.frequency() / 2);

  Quantities<Estimate<>> result = fine->second.steady;
  const Quantities<double> rounding = round_off(orbit, m, fine->second);
  for (int q = 0; q < quantity_count; ++q) result[q].grid_error = 2 * error[q] + rounding[q];
  // A static field does no work, so whatever F_t it has is error.
  if (m == 0)
    result[quantity::F_t].grid_error =
        std::max(result[quantity::F_t].grid_error, 2 * std::abs(result[quantity::F_t].value));
  return result;
}

double power_law_onset(const CircularOrbit<>& orbit, int puncture_order) {
  return 0.6 * std::max(puncture_order, 7) / (1 - 3 / orbit.radius());
}

Tail power_law_tail(const CircularOrbit<>& orbit, int puncture_order, quantity::Index q,
                    const std::vector<Estimate<>>& modes) {
  // A puncture of order N leaves out terms of degree N - 1 and up. Those of odd degree d reach H, with modes
  // m^-(d+1), and those of even degree reach F_r, with modes m^-d.
  const int power = puncture_order + (q == quantity::H ? 1 : -1) * (puncture_order % 2);
  const int last = static_cast<int>(modes.size()) - 1;
  const double onset = power_law_onset(orbit, puncture_order);

  if (last < onset + 1) {
    // Too early to fit. Bound the next mode by the last three, since one of them may be passing through zero.
    double size = 0;
    for (int m = std::max(1, last - 2); m <= last; ++m) {
      size = std::max(size, (std::abs(modes[m].value) + modes[m].error()) *
                                std::pow(double(m) / last, std::max(2.0, power / 2.0)));
    }
    return {.error = size * std::max({1.0, 3.0 * last / (power - 1), 3 / (orbit.radius() - 3)})};
  }

  const auto fit = [power](int top, int terms) {
    std::vector<int> powers(terms);
    for (int k = 0; k < terms; ++k) powers[k] = power + 2 * k;
    return power_law_influence(top, terms + 1, powers);
  };
  Tail tail{fit(last, 2)};
  const double value = apply_influence(tail.influence, modes);
  // This much is kept in case the other fits below agree by chance.
  tail.error = 0.25 * std::abs(value) * std::pow(onset / last, 3);

  std::vector<double> one_mode_less = fit(last - 1, 2);
  one_mode_less.push_back(-1);
  for (const std::vector<double>& other : {fit(last, 3), one_mode_less}) {
    // More modes would not reduce the part of a disagreement that comes from the errors of the modes.
    double noise = 0;
    for (int m = 0; m <= last; ++m) noise += std::abs(other[m] - tail.influence[m]) * modes[m].error();
    tail.error = std::max(tail.error, 3 * (std::abs(apply_influence(other, modes) - value) - noise / 4));
  }
  return tail;
}

}  // namespace selfforce::solver2d::detail
