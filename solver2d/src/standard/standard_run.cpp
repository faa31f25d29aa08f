#include <selfforce/solver2d/detail/standard_run.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>

#include <selfforce/solver2d/detail/diagnostics.hpp>
#include <selfforce/solver2d/detail/fluxes.hpp>
#include <selfforce/solver2d/detail/implicit.hpp>
#include <selfforce/solver2d/detail/slices.hpp>
#include <selfforce/solver2d/detail/steady_value.hpp>
#include <selfforce/solver2d/detail/vacuum.hpp>
#include <selfforce/solver2d/detail/worldline.hpp>
#include <selfforce/solver2d/detail/zero_mode_feedback.hpp>

namespace selfforce::solver2d::detail {
namespace {

/// Power iteration approaches the spectral radius from below.
constexpr double time_step_margin = 0.8;

constexpr int most_implicit_steps = 12;
/// Each implicit step is solved to this accuracy, and is long enough to shrink every transient by more.
constexpr double implicit_accuracy = 1e-4;

struct Settled {
  Quantities<double> error{};
  int steps = 0, iterations = 0;
  double time_step = 0;
};

/// Takes implicit steps until what is left of the transients is negligible beside `tolerance`, or is
/// round-off.
Settled settle(const CircularOrbit<>& orbit, const Dynamics& dynamics, const Observer& observe,
               double tolerance, State& state, TaskContext& context) {
  // The slowest transient turns at omega, or for m = 0 takes as long as light does to cross the outermost
  // cell.
  const double r0 = orbit.radius(), slowest = dynamics.system.m == 0 ? 0.02 / r0 : dynamics.system.omega;
  Settled settled{.time_step = 10 / (implicit_accuracy * slowest)};
  ImplicitStepper stepper(dynamics, settled.time_step, context.threads());

  Table history;
  observe(state, history);
  double previous_change = 0;
  while (settled.steps < most_implicit_steps) {
    State difference = state;
    settled.iterations += stepper.step(state, implicit_accuracy, context);
    add_scaled(-1, state, difference);
    observe(state, history);

    // The next step would change things by about `contraction` times as much as this one did.
    const double change = std::sqrt(dot(difference, difference) / dot(state, state));
    const double contraction = ++settled.steps == 1 ? 1 : change / previous_change;
    const double left = std::clamp(30 * contraction, 0.01, 3.0);
    previous_change = change;
    for (int q = 0; q < quantity_count; ++q) {
      const std::vector<double>& values = history.at(quantity_names[q]);
      settled.error[q] = left * std::abs(values.back() - values[values.size() - 2]);
    }
    // H and the force are about 2/r0 and 2/r0^2, and each of many modes gets a small share of their errors.
    const double relative = r0 / 2 *
                            std::max({settled.error[quantity::H], r0 * settled.error[quantity::F_r],
                                      r0 * settled.error[quantity::F_t]});
    const bool negligible = left * change <= tolerance && relative <= tolerance / 1000;
    if (settled.steps > 1 && (negligible || !(contraction < 0.5))) break;
  }
  return settled;
}

}  // namespace

std::optional<double> explicit_duration(const CircularOrbit<>& orbit, const Settings& settings, int m) {
  if (settings.tmax || starts_implicitly(settings)) return settings.tmax;
  // The fit needs a few periods, and time for the slowest tails, whose scale is r0.
  const double period = 2 * std::numbers::pi / orbit.frequency();
  return m == 0 ? 400 * orbit.radius() : 40 * orbit.radius() + 4 * period / m;
}

double stable_time_step(const System& system) {
  return runge_kutta_limit / spectral_radius({system, Source(system.shape()), {}});
}

RunResult run_standard(const CircularOrbit<>& orbit, const Settings& settings, const Mesh& mesh,
                       const PunctureMode& puncture, bool keep_state, TaskContext& context) {
  const System& system = mesh.system;
  const Worldtube tube(mesh, puncture);
  // The feedback depends on the grid until the field is steady, which a vacuum run never is.
  const Feedback feedback =
      settings.damp_zero_modes && !settings.vacuum ? zero_mode_feedback(orbit, mesh) : Feedback{};
  const Dynamics dynamics{system, tube.source(), feedback};
  const Worldline worldline(orbit, mesh);
  const FluxMeter fluxes(system);
  const Observer observe = [&](const State& state, Table& series) {
    worldline.observe(state, series);
    series["flux_infinity"].push_back(fluxes.at_infinity(state));
    series["flux_horizon"].push_back(fluxes.at_horizon(state));
  };

  State state = settings.vacuum ? gaussian_data(orbit, system) : State(system.shape());
  const bool implicit = starts_implicitly(settings);
  const double tolerance = std::min(settings.tolerance.value_or(default_tolerance), default_tolerance);
  const Settled settled = implicit ? settle(orbit, dynamics, observe, tolerance, state, context) : Settled{};

  Schedule schedule;
  const double limit = stable_time_step(system);
  schedule.time_step = settings.time_step ? std::min(*settings.time_step, limit) : time_step_margin * limit;
  schedule.tmax =
      explicit_duration(orbit, settings, system.m).value_or(default_explicit_steps * schedule.time_step);
  schedule.ramp = implicit ? 0 : settings.ramp.value_or(std::min(8 * orbit.radius(), schedule.tmax / 4));
  Table series = integrate(dynamics, schedule, observe, state, context);

  RunResult result;
  for (int q = 0; q < quantity_count; ++q) {
    const std::vector<double>& values = series.at(quantity_names[q]);
    Estimate<>& steady = result.steady[q];
    if (settings.vacuum) {
      steady.value = values.back();
      continue;
    }
    steady = implicit ? mean_value(values) : fit_steady_value(series.at("t"), values, system.omega);
    steady.relaxation_error += settled.error[q];
    // Left alone, the zero modes of m = 0 add a mass and a spin that no fit can tell from the answer. Nor can
    // a fit see a source that is still being switched on.
    if ((system.m == 0 && !settings.damp_zero_modes) || schedule.ramp > 0.4 * schedule.tmax) {
      steady.relaxation_error += 2 / orbit.radius();
    }
  }
  result.diagnostics = {{"rows", system.shape().rows},
                        {"columns", system.shape().columns},
                        {"implicit_steps", settled.steps},
                        {"implicit_time_step", settled.time_step},
                        {"implicit_iterations", settled.iterations},
                        {"tmax", schedule.tmax},
                        {"time_step", schedule.time_step},
                        {"largest_field", largest_field(state)},
                        {"constraint_violation", constraint_violation(mesh, tube, state)}};
  result.tables["worldline"] = std::move(series);
  if (keep_state && settings.slices) add_slices(orbit, mesh, tube, state, result.tables);
  if (keep_state) result.state.assign(state.values().begin(), state.values().end());
  return result;
}

}  // namespace selfforce::solver2d::detail
