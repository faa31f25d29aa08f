#include <selfforce/solver2d/detail/standard_errors.hpp>

#include <algorithm>
#include <cmath>
#include <iterator>

#include <selfforce/solver2d/detail/mode_sum.hpp>

namespace selfforce::solver2d::detail {

Quantities<Estimate<>> finest_run(const CircularOrbit<>& /*orbit*/, int /*m*/, int puncture_order,
                                  const Runs& runs) {
  const auto fine = runs.rbegin(), middle = std::next(fine), coarse = std::next(middle);
  const double order = std::min(6.0, 0.75 * (puncture_order - 1));
  const double fine_gain = std::pow(double(fine->first) / middle->first, order);
  const double middle_gain = std::pow(double(middle->first) / coarse->first, order);
  Quantities<Estimate<>> result = fine->second.steady;
  for (int q = 0; q < quantity_count; ++q) {
    const double last = std::abs(fine->second.steady[q].value - middle->second.steady[q].value);
    const double before = std::abs(middle->second.steady[q].value - coarse->second.steady[q].value);
    result[q].grid_error = 2 * std::max(last / (fine_gain - 1), before / (middle_gain - 1) / fine_gain);
  }
  return result;
}

Tail power_law_tail(const std::vector<Estimate<>>& modes, int power) {
  const int last = static_cast<int>(modes.size()) - 1;
  const auto fit = [&](int top, int terms) {
    std::vector<int> powers(terms);
    for (int k = 0; k < terms; ++k) powers[k] = power + 2 * k;
    return power_law_influence(top, terms + 1, powers);
  };
  const auto size = [&](int m) { return std::abs(modes[m].value) + modes[m].error(); };
  const Tail unfitted{.error = (size(last) + size(last - 1)) * std::max(1.0, 2.0 * last / (power - 1))};
  if (last < 8) return unfitted;

  const int terms = 2;
  Tail tail{fit(last, terms)};
  const double value = apply_influence(tail.influence, modes);
  for (const double other : {apply_influence(fit(last, terms + 1), modes),
                             apply_influence(fit(last - 1, terms), modes) - modes[last].value}) {
    tail.error = std::max(tail.error, 3 * std::abs(other - value));
  }
  return tail;
}

}  // namespace selfforce::solver2d::detail
