#include "schemes/default/run.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "readout/slices.hpp"
#include "steady/implicit.hpp"
#include "stepping/late_time_fit.hpp"
#include "stepping/runge_kutta.hpp"
#include "stepping/vacuum.hpp"

namespace selfforce::solver2d::detail {
namespace {

/// Power iteration approaches the spectral radius from below: to 13% in the usual ten rounds, and to 6% in
/// forty.
constexpr double time_step_margin = 0.8, close_margin = 0.95;
constexpr int close_iterations = 40;
/// With a spin the preconditioner leaves out more of the operator.
constexpr int iterations_with_spin = 100;

double chosen_time_step(const Settings& settings, const System& system) {
  if (!is_steady(settings) && ends_by_itself(settings) && !settings.time_step)
    return close_margin * stable_time_step(system, close_iterations);
  const double limit = stable_time_step(system);
  return settings.time_step ? std::min(*settings.time_step, limit) : time_step_margin * limit;
}

/// After a steady solve, explicit steps show that the state stays still. In a sum one is enough, and one step
/// need not be stable.
Schedule steps_after_solve(const Settings& settings, const System& system, bool alone) {
  constexpr int steps_alone = 16;
  if (!alone && !settings.tmax && !settings.time_step) {
    const double rough_step = stable_time_step(system, 1) / 4;
    return {rough_step, rough_step};
  }
  const double time_step = chosen_time_step(settings, system);
  return {time_step, settings.tmax.value_or(steps_alone * time_step)};
}

/// A transient of size d in a wave of amplitude h makes its flux, (omega h)^2/(8 pi), swing by the share
/// 2d/h. The strain is read from one slice, so the whole of the late swing counts, unless that slice was
/// extrapolated.
double wave_relaxation(double omega, bool extrapolated, const RunResult& run) {
  const std::vector<double>& series = run.tables.at("worldline").at("flux_infinity");
  const Estimate<>& flux = run.steady[quantity::flux_infinity];
  const double steady = std::abs(flux.value);
  double swing = flux.error();
  for (std::size_t k = series.size() * 3 / 4; k < series.size() && !extrapolated; ++k)
    swing = std::max(swing, std::abs(series[k] - flux.value));
  return 4 * std::sqrt(8 * std::numbers::pi) / omega * (std::sqrt(steady + swing) - std::sqrt(steady));
}

}  // namespace

double stable_time_step(const System& system, int iterations) {
  return runge_kutta_limit / spectral_radius({system, {Source(system.shape())}, {}}, iterations);
}

RunResult run_default(const Geodesic& orbit, const Settings& settings, const Spacetime& spacetime, int m,
                      int resolution, bool keep_state, TaskContext& context) {
  const Mesh mesh = spacetime.mesh(m, resolution);
  const System& system = mesh.system;
  const Worldtube tube(mesh, settings.vacuum ? no_puncture : spacetime.puncture(m));
  // The feedback depends on the grid until the field is steady, which a vacuum run never is.
  const Feedback feedback =
      settings.damp_zero_modes && !settings.vacuum ? spacetime.feedback(mesh, context) : Feedback{};
  const Instruments instruments(orbit, mesh);
  const auto measure = [&](const State& now) { return instruments.measure(now); };
  const auto observe = [&](const State& now, Table& series) { instruments.observe(now, series); };

  State state = settings.vacuum ? spacetime.vacuum_data(mesh) : State(system.shape());
  const Dynamics dynamics{system, {tube.source()}, feedback};
  Settled settled;
  LateTimes late;
  double time_step = 0;
  if (is_steady(settings)) {
    // A mode on its own is held to a tolerance relative to itself, which is stricter than its share of a
    // sum's.
    const double tolerance =
        std::min(settings.tolerance.value_or(default_tolerance), default_tolerance) / (keep_state ? 10 : 1);
    settled = settle(orbit, dynamics, measure, tolerance, state, context,
                     orbit.spin() == 0 ? ImplicitStepper::usual_iteration_limit : iterations_with_spin);
    const Schedule schedule = steps_after_solve(settings, system, keep_state);
    time_step = schedule.time_step;
    late.series = integrate(dynamics, schedule, observe, state, context);
    for (int q = 0; q < quantity_count; ++q) {
      late.limit[q] = mean_value(late.series.at(quantity_names[q]));
      late.limit[q].relaxation_error += settled.error[q];
    }
  } else {
    time_step = chosen_time_step(settings, system);
    // Transients need be no smaller than the grid's error, which meets the tolerance at about this
    // resolution.
    constexpr double usual_resolution = 5, coarser_order = 6, finer_order = 3;
    Settings eased = settings;
    eased.tolerance =
        settings.tolerance.value_or(default_tolerance) *
        std::pow(usual_resolution / resolution, resolution < usual_resolution ? coarser_order : finer_order);
    late = evolve_to_late_times(orbit, eased, dynamics, time_step, {measure, observe}, keep_state, state,
                                context);
  }

  RunResult result{.steady = late.limit, .refined = settled.refined};
  // Left alone, the zero modes of m = 0 add a mass and a spin that no fit can tell from the answer. Nor can a
  // fit see a source that is still being switched on, or whose waves have not yet left the grid.
  const bool too_short =
      !is_steady(settings) && settings.tmax && *settings.tmax < least_tmax(orbit, settings);
  if (!settings.vacuum && (too_short || !settled.converged || (system.m == 0 && !settings.damp_zero_modes)))
    mark_unsettled(orbit, tube.wall_size(), result);
  result.diagnostics = {double(system.shape().rows), double(system.shape().columns),
                        settings.tmax.value_or(late.series.at("t").back()), time_step, largest_field(state)};
  result.diagnostics.others = {{"implicit_steps", settled.steps},
                               {"implicit_time_step", settled.time_step},
                               {"implicit_iterations", settled.iterations}};
  result.tables["worldline"] = std::move(late.series);
  if (m > 0) result.strain_relaxation = wave_relaxation(system.omega, late.extrapolated.has_value(), result);
  if (keep_state && late.extrapolated) state = *std::exchange(late.extrapolated, std::nullopt);
  instruments.finish(tube, late.extrapolated ? *late.extrapolated : state, keep_state && settings.slices,
                     result);
  if (late.extrapolated) result.diagnostics.constraint_violation = constraint_violation(mesh, tube, state);
  if (keep_state) result.state = state.stored();
  return result;
}

}  // namespace selfforce::solver2d::detail
