#pragma once

#include <functional>

#include <selfforce/background/tasks.hpp>

#include "particle/quantities.hpp"
#include "steady/periodic/periodic_equations.hpp"

namespace selfforce::solver2d::detail {

/// What a history gives, and when its error is small enough.
struct PeriodicGoal {
  double accuracy = 0;
  std::function<Quantities<double>(const State& history)> measure{};
  /// Of some errors, relative to the typical size of what is measured.
  std::function<double(const Quantities<double>& errors)> size{};
  double residual = 1;  ///< what a solve must also reach, if the field is wanted everywhere

  double excess(const Quantities<double>& errors) const { return size(errors) / accuracy; }
};

struct PeriodicOutcome {
  Quantities<double> error{};  ///< what is left of the transients, or of the solve
  bool settled = true;         ///< if false, nothing bounds the error
  int iterations = 0;
  double residual = 0;  ///< of a solve, relative to the source
};

/// Solves for the periodic `history` by restarted GMRES. A small residual can hide a large error in a nearly
/// static harmonic, so the error is judged by how much each pass still changes what is measured.
PeriodicOutcome solve_periodic(PeriodicEquations& equations, const PeriodicGoal& goal, State& history,
                               TaskContext& context);

}  // namespace selfforce::solver2d::detail
