#include "sum/mode_sum.hpp"

#include <algorithm>
#include <cmath>

#include <selfforce/background/fit.hpp>

namespace selfforce::solver2d::detail {
namespace {

/// The ratio of two modes is trusted if their errors are below this share of them. It still rises with m, and
/// the tail is given this relative error for that.
constexpr double clear_of_errors = 0.02, geometric_tail_error = 0.5;

/// On a circle the bars of F_t in single modes are twice as cautious as those of H and F_r. A sum does not
/// need that, except for m = 0, whose F_t is all error.
constexpr double work_share = 0.5;

/// The sum of (last/m)^power over m > last: some terms one by one, and the rest by Euler and Maclaurin.
double power_tail(int last, int power) {
  const int end = last + 100;
  double sum = std::pow(double(last) / end, power) * (end / (power - 1.0) - 0.5 + power / (12.0 * end));
  for (int m = end; m > last; --m) sum += std::pow(double(last) / m, power);
  return sum;
}

}  // namespace

std::vector<double> power_law_influence(int last, int count, const std::vector<int>& powers) {
  const int first = last - count + 1;
  std::vector<std::vector<double>> basis(count);
  for (int m = first; m <= last; ++m) {
    for (const int power : powers) basis[m - first].push_back(std::pow(double(last) / m, power));
  }
  const LinearFit<double> fit(basis);
  std::vector<double> influence(last + 1);
  for (std::size_t k = 0; k < powers.size(); ++k) {
    const double sum = power_tail(last, powers[k]);
    for (int m = first; m <= last; ++m) influence[m] += sum * fit.influence(k)[m - first];
  }
  return influence;
}

double apply_influence(const std::vector<double>& influence, const std::vector<Estimate<>>& modes) {
  double sum = 0;
  for (std::size_t m = 0; m < influence.size(); ++m) sum += influence[m] * modes[m].value;
  return sum;
}

// Successive modes approach a ratio below 3/(3 + the distance from the light ring), so that bounds the tail.
// Where the last two modes stand clear of their errors, their own ratio gives a value and a smaller error.
Tail geometric_tail(const Geodesic& orbit, const std::vector<Estimate<>>& modes) {
  const auto sum_of_powers = [](double ratio) { return ratio / (1 - ratio); };
  const double bound = 3 / (orbit.periastron() - (orbit.light_ring() - 3));
  const int last = static_cast<int>(modes.size()) - 1;

  double largest_last = INFINITY;
  for (int m = 2; m <= last; ++m) {
    largest_last = std::min(largest_last * bound, std::abs(modes[m].value) + modes[m].error());
  }
  Tail tail{.error = largest_last * sum_of_powers(bound)};
  if (last < 4 || modes[last].error() > clear_of_errors * std::abs(modes[last].value)) return tail;

  const double ratio = modes[last].value / modes[last - 1].value;
  if (!(ratio > 0 && ratio < bound)) return tail;
  tail.influence.assign(modes.size(), 0.0);
  tail.influence[last] = sum_of_powers(ratio);
  tail.error = geometric_tail_error * std::abs(modes[last].value) * sum_of_powers(ratio);
  return tail;
}

ModeSum sum_modes(const ModeSolver& solver, const ModeSet& modes) {
  const int count = modes.limit(0).count();
  auto terms = Quantities<std::vector<Estimate<>>>::with_count(count);
  ModeSum sum{Quantities<Estimate<>>::with_count(count)};
  for (const auto& [m, runs] : modes.runs()) {
    const Quantities<Estimate<>> limit = modes.limit(m);
    for (int q = 0; q < count; ++q) terms[q].push_back(limit[q]);
    sum.reducible_errors[m].resize(count);
  }
  const Choices chosen = solver.choices();
  sum.power = chosen.independent_modes ? 2 : 1;
  Quantities<Tail> tails = solver.tails(terms);
  for (int q = 0; q < count; ++q) {
    Tail& tail = tails.at(q);
    tail.influence.resize(terms[q].size());
    sum.total[q].mode_tail_error = tail.error;
    const double share =
        chosen.independent_modes && count == quantity_count && q == quantity::F_t ? work_share : 1;
    double grid_powers = 0;
    for (int m = static_cast<int>(terms[q].size()) - 1; m >= 0; --m) {
      Estimate<> term = (1 + tail.influence[m]) * terms[q][m];
      if (m > 0) term.grid_error *= share;
      sum.total[q] += term;
      grid_powers += std::pow(term.grid_error, sum.power);
      sum.reducible_errors[m][q] = reducible_error(chosen, term);
    }
    sum.total[q].grid_error = std::pow(grid_powers, 1 / sum.power);
  }
  return sum;
}

}  // namespace selfforce::solver2d::detail
