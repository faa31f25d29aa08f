#include "schemes/eccentric/run.hpp"

#include <algorithm>
#include <cmath>

#include "readout/slices.hpp"
#include "schemes/eccentric/errors.hpp"
#include "schemes/eccentric/evolution.hpp"

namespace selfforce::solver2d::detail {
namespace {

/// The shares of the tolerance that transients may take in each mode up to m = 2, and in a higher one or a
/// mode alone. The high modes are many, and the tail's fit amplifies their errors.
constexpr double low_mode_share = 0.05, other_mode_share = 0.005;
/// Where the field is wanted everywhere, the residual must reach this share of the tolerance. A gauge mode
/// that H hardly sees has been 10 times the residual, and the field's error is taken as `hidden` times it.
constexpr double residual_share = 5e-4, hidden = 30;
/// The worldline table of a periodic solve has this many steps.
constexpr int tabulated_steps = 128;

PeriodicOutcome solve_for_cycle(const Cycle& cycle, const Harmonics& harmonics,
                                const std::vector<Worldtube>& tubes, const PeriodicGoal& goal, State& history,
                                TaskContext& context) {
  Team team(context.threads());
  PeriodicEquations equations(cycle, harmonics, tubes, team);
  return solve_periodic(equations, goal, history, context);
}

/// The size of the field and of its gauge constraints, at periastron.
void inspect_slice(const Cycle& cycle, const Worldtube& tube, const State& history,
                   Diagnostics& diagnostics) {
  Mesh mesh = cycle.mesh().rest();
  mesh.system = cycle.system(0);
  State state(cycle.shape());
  cycle.read(history, 0, {0, cycle.shape().rows}, state);
  diagnostics.rows = cycle.shape().rows;
  diagnostics.columns = cycle.shape().columns;
  diagnostics.largest_field = largest_field(state);
  diagnostics.constraint_violation = constraint_violation(mesh, tube, state);
}

}  // namespace

int summed_phases(const Settings& settings) {
  return (default_phases + settings.phases - 1) / settings.phases * settings.phases;
}

RunResult run_eccentric(const Settings& settings, const Cycle& cycle, const MovingPuncture& puncture,
                        bool keep_state, TaskContext& context) {
  const Geodesic& orbit = cycle.mesh().orbit();
  const std::vector<Worldtube> tubes = moving_worldtube(cycle, puncture);
  const Harmonics harmonics(cycle);
  const OrbitReader reader(cycle, harmonics, summed_phases(settings));
  const double tolerance = settings.tolerance.value_or(default_tolerance);
  const PeriodicGoal goal{
      tolerance * (cycle.mesh().m() <= 2 && !keep_state ? low_mode_share : other_mode_share),
      [&](const State& history) { return reader.measure(history); },
      [&](const Quantities<double>& errors) { return relative_size_around(orbit, errors); },
      keep_state ? residual_share * tolerance : 1};

  State history(cycle.history_shape());
  RunResult result;
  PeriodicOutcome outcome;
  Table& series = result.tables["worldline"];
  if (method_of(settings) == Method::steady) {
    outcome = solve_for_cycle(cycle, harmonics, tubes, goal, history, context);
    series = reader.tabulate(history, tabulated_steps);
  } else {
    EvolvedCycle evolved = evolve_to_cycle(settings, cycle, tubes, reader, goal, history, context);
    outcome = evolved.outcome;
    series = std::move(evolved.series);
    result.diagnostics.time_step = evolved.time_step;
  }

  const Quantities<double> values = reader.measure(history), errors = spread_around(orbit, outcome.error);
  result.steady.clear();
  for (int q = 0; q < values.count(); ++q)
    result.steady.push_back({.value = values[q], .relaxation_error = errors[q]});
  if (!outcome.settled) mark_unsettled(orbit, tubes[0].wall_size(), result);
  inspect_slice(cycle, tubes[0], history, result.diagnostics);
  result.diagnostics.tmax = series.at("t").back();
  result.diagnostics.others = {{phase_count_name, cycle.phases()},
                               {"implicit_iterations", outcome.iterations},
                               {phase_error_name, relative_size_around(orbit, reader.aliasing(history))}};
  result.diagnostics.others[unsolved_field_name] =
      hidden * outcome.residual * result.diagnostics.largest_field;
  if (keep_state) result.state = history.stored();
  return result;
}

}  // namespace selfforce::solver2d::detail
