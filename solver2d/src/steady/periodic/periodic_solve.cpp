#include "steady/periodic/periodic_solve.hpp"

#include <algorithm>
#include <cmath>

#include "steady/gmres.hpp"

namespace selfforce::solver2d::detail {
namespace {

/// Each iteration of a pass stores one more history. A pass is as long as fits in that many numbers, within
/// limits.
constexpr std::ptrdiff_t krylov_numbers = 60'000'000, shortest_pass = 12, longest_pass = 20;
constexpr int most_passes = 16;
/// The factors by which a pass aims to shrink the residual.
constexpr double most_gain = 1e-6, first_gain = 1e-3, least_gain = 0.03;
/// A pass that shrinks the residual by rho leaves about rho/(1 - rho) times the change that it made. That
/// fell short of the next pass's change by a factor of up to 3.
constexpr double pass_margin = 10;
/// Two passes in a row that gain less than this have stalled.
constexpr double stalled_gain = 0.9;

/// What one pass hands to the next.
struct Passes {
  int count = 0, iterations = 0, stalls = 0;
  double residual = 1;  ///< relative to the first
  Quantities<double> measured{}, error{};

  /// Takes in a pass that shrank the residual by `rho`.
  void add(double rho, const Quantities<double>& now) {
    // The first pass starts from nothing, and its change says little of what it left.
    const double share = count == 0 ? 1 : pass_margin * rho / std::max(1 - rho, 1e-3);
    for (int q = 0; q < now.count(); ++q) {
      // A change can be small by chance, but the error was not thought to be far above it.
      const double change = std::abs(now[q] - measured[q]);
      error[q] = share * std::max(change, count < 2 ? 0 : error[q] / (3 * pass_margin));
    }
    measured = now;
    residual *= rho;
    stalls = rho > stalled_gain ? stalls + 1 : 0;
    ++count;
  }

  bool suffice(const PeriodicGoal& goal) const {
    return count >= 2 && goal.excess(error) <= 1 && residual <= goal.residual;
  }

  /// The factor by which the next pass should shrink the residual.
  double wanted(const PeriodicGoal& goal) const {
    if (count == 0) return first_gain;
    const double excess = goal.excess(error) * (count == 1 ? pass_margin * std::sqrt(residual) : 1);
    return std::clamp(0.5 * std::min(1 / excess, goal.residual / residual), most_gain, least_gain);
  }

  Record stored(const State& unknowns) const {
    return {{"unknowns", unknowns.stored()},
            {"counts", {double(count), double(iterations), double(stalls), residual}},
            {"measured", measured},
            {"error", error}};
  }
  void restore(const Record& saved, State& unknowns) {
    if (!saved.contains("unknowns") || std::ssize(saved.at("unknowns")) != unknowns.shape().size()) return;
    unknowns = State(unknowns.shape(), saved.at("unknowns"));
    const std::vector<double>& counts = saved.at("counts");
    count = int(counts.at(0));
    iterations = int(counts.at(1));
    stalls = int(counts.at(2));
    residual = counts.at(3);
    measured.assign(saved.at("measured").begin(), saved.at("measured").end());
    error.assign(saved.at("error").begin(), saved.at("error").end());
  }
};

}  // namespace

PeriodicOutcome solve_periodic(PeriodicEquations& equations, const PeriodicGoal& goal, State& history,
                               TaskContext& context) {
  Gmres gmres(
      [&](const State& in, State& out) {
        context.advance(0);
        equations.apply(in, out);
      },
      [&](const State& in, State& out) { equations.precondition(in, out); },
      int(std::clamp(krylov_numbers / history.shape().size(), shortest_pass, longest_pass)));
  State& unknowns = history;
  State residual(history.shape());
  Passes passes;
  passes.measured = passes.error = goal.measure(history);
  if (const auto saved = context.load_checkpoint()) passes.restore(*saved, unknowns);

  while (!passes.suffice(goal) && passes.count < most_passes && passes.stalls < 2) {
    equations.residual(unknowns, residual);
    const Convergence reached = gmres.add_solution(residual, passes.wanted(goal), unknowns);
    passes.iterations += reached.iterations;
    passes.add(reached.residual, goal.measure(equations.history(unknowns)));
    if (context.checkpoint_due()) context.save_checkpoint(passes.stored(unknowns));
  }
  residual = equations.history(unknowns);
  history = std::move(residual);
  return {passes.error, passes.stalls < 2 || goal.excess(passes.error) * goal.accuracy < 1e-3,
          passes.iterations, passes.residual};
}

}  // namespace selfforce::solver2d::detail
