#pragma once

#include <map>
#include <vector>

#include "sum/mode_set.hpp"

namespace selfforce::solver2d::detail {

struct ModeSum {
  Quantities<Estimate<>> total{};
  std::map<int, Quantities<double>> reducible_errors{};  ///< what each mode adds to the total's
  double power = 1;                                      ///< they add as this power
};

/// The part of an error that a finer run would shrink.
inline double reducible_error(const Choices& chosen, const Estimate<>& x) {
  return x.grid_error + (chosen.finer_runs_settle_further ? x.relaxation_error : 0);
}

/// The sum of the modes m = 0, ..., mmax and their tail: Eqs. (26) and (27) of arXiv:1211.4586.
ModeSum sum_modes(const ModeSolver& solver, const ModeSet& modes);

/// Fits the sum of c_k/m^powers[k] to the last `count` modes, and sums it over all higher m.
/// Returns Tail::influence for the modes m = 0, ..., last.
std::vector<double> power_law_influence(int last, int count, const std::vector<int>& powers);

/// The tail of the given influence.
double apply_influence(const std::vector<double>& influence, const std::vector<Estimate<>>& modes);

/// The tail of a dissipative quantity, whose modes are positive and fall by a steady factor.
Tail geometric_tail(const Geodesic& orbit, const std::vector<Estimate<>>& modes);

}  // namespace selfforce::solver2d::detail
