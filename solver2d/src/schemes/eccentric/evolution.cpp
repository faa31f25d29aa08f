#include "schemes/eccentric/evolution.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "schemes/default/run.hpp"
#include "stepping/evolution.hpp"
#include "stepping/moving/moving_runge_kutta.hpp"

#include "stepping/moving/zero_mode_control.hpp"

namespace selfforce::solver2d::detail {
namespace {

/// In units of p: the time over which the source is switched on, and that in which waves leave the grid.
constexpr double usual_ramp = 8, leaving_time = 3;
/// A run of free length gives up after this many periods.
constexpr int most_periods = 12;
/// A run is judged this many times in a period, and sampled about this many times.
constexpr int checks_per_period = 4, samples_per_period = 128;
/// The error of a history, over the change that renewing all of it would make.
constexpr double change_margin = 2;
/// Power iteration approaches the spectral radius from below.
constexpr double step_margin = 0.8;

double ramp_of(const Geodesic& orbit, const Settings& settings) {
  return settings.ramp.value_or(usual_ramp * orbit.semi_latus_rectum());
}

/// What is left of the slow transients of a state at periastron, given its `change` over the last period T.
/// A period multiplies them by M = mu exp(J T), for the operator J in the laboratory frame, so they are
/// M (M - 1)^-1 times the change. With exp(-J T) taken to second order, that is
///   -2 mu (z_+ - J T)^-1 (z_- - J T)^-1,   z = 1 +- sqrt(2 mu - 1).
State slow_transients(const Cycle& cycle, State change, Team& team) {
  // This much damping keeps the zero modes from making a factor singular.
  constexpr double least_decay = 0.02;
  const Geodesic& orbit = cycle.mesh().orbit();
  const double period = orbit.radial_period();
  const Complex mu = turn_in_period(orbit, cycle.mesh().m());
  System frozen = cycle.system(0);
  cycle.mesh().move({.particle = cycle.moment(0).particle}, frozen);
  State image(change.shape());
  for (const double sign : {1, -1}) {
    const Complex z = 1.0 + sign * std::sqrt(2.0 * mu - 1.0);
    frozen.omega = -z.imag() / period;
    Preconditioner(frozen, std::max(z.real(), least_decay) / period, team).apply(change, image);
    std::swap(change, image);
  }
  for (int i = 0; i < change.shape().rows; ++i) {
    for (const Slot slot : {field, rate}) {
      for (int c = 0; c < component_count; ++c) {
        for (int j = 0; j < change.shape().columns; ++j)
          change.set(i, slot, c, j, -2.0 * mu / (period * period) * change.get(i, slot, c, j));
      }
    }
  }
  return change;
}

/// Its time is the anomaly. At each phase of the cycle the state renews that phase of the history.
class OrbitProcess final : public Process {
 public:
  OrbitProcess(const Settings& settings, const Cycle& cycle, const std::vector<Worldtube>& tubes,
               const OrbitReader& reader, const PeriodicGoal& goal, State& history, TaskContext& context)
      : cycle_(cycle),
        orbit_(cycle.mesh().orbit()),
        reader_(reader),
        goal_(goal),
        history_(history),
        context_(context),
        team_(context.threads()),
        ramp_(ramp_of(orbit_, settings)),
        least_tmax_(least_cycle_tmax(orbit_, settings)),
        controlled_(cycle.mesh().m() <= 1 && settings.damp_zero_modes),
        ends_by_itself_(!settings.tmax && (controlled_ || cycle.mesh().m() > 1)),
        stepper_(cycle, tubes, ramp_, team_),
        control_(cycle),
        time_steps_(stable_time_steps(cycle)),
        period_ago_(cycle.shape()),
        measured_(goal.measure(history)),
        error_(measured_) {
    for (double& step : time_steps_)
      step = settings.time_step ? std::min(*settings.time_step, step) : step_margin * step;
    const double tmax =
        settings.tmax.value_or(ramp_ + (ends_by_itself_ ? most_periods : 4) * orbit_.radial_period());
    last_phase_ =
        std::max(1L, std::lround(std::ceil(anomaly_on_slice(orbit_, tmax) / phase_of(1, cycle.phases()))));
    samples_per_phase_ =
        std::clamp(Schedule{}.max_samples / last_phase_, 1L, long(1 + samples_per_period / cycle.phases()));
  }

  Schedule schedule() const {
    return {phase_of(1, cycle_.phases()) / double(samples_per_phase_), phase_of(last_phase_, cycle_.phases()),
            last_phase_ * samples_per_phase_};
  }
  double shortest_step() const { return *std::min_element(time_steps_.begin(), time_steps_.end()); }
  const Quantities<double>& error() const { return error_; }

  void step(State& state, double anomaly, double h) override {
    const int phases = cycle_.phases(), j = int(std::lround(anomaly / h) / samples_per_phase_ % phases);
    const auto longest = [&](int k) { return time_steps_[k] * cycle_.moment(k).anomaly_rate; };
    const long steps = std::lround(std::ceil(h / std::min(longest(j), longest((j + 1) % phases))));
    for (long done = 0; done < steps; done += MovingRungeKutta::most_steps) {
      stepper_.advance(state, anomaly + h * double(done) / double(steps), h / double(steps),
                       int(std::min<long>(MovingRungeKutta::most_steps, steps - done)));
      context_.advance(anomaly / phase_of(last_phase_, phases));
    }
  }

  bool sample(State& state, Table& series) override {
    const Moment moment = moment_at(orbit_, series.at("t").back());
    const long samples = std::ssize(series.at("t")) - 1;
    const bool go_on = samples == 0 || samples % samples_per_phase_ != 0 ||
                       pass_phase(samples / samples_per_phase_, moment.tau, state);
    reader_.observe(moment, state, series);
    return go_on;
  }

  Record stored() const override {
    return {{"history", history_.stored()},
            {"period_ago", period_ago_.stored()},
            {"control", control_.stored()},
            {"measured", measured_},
            {"error", error_}};
  }

  bool restore(const Record& memory) override {
    if (!memory.contains("history") || std::ssize(memory.at("history")) != history_.shape().size())
      return false;
    history_ = State(history_.shape(), memory.at("history"));
    period_ago_ = State(period_ago_.shape(), memory.at("period_ago"));
    control_.restore(memory.at("control"));
    measured_.assign(memory.at("measured").begin(), memory.at("measured").end());
    error_.assign(memory.at("error").begin(), memory.at("error").end());
    return true;
  }

 private:
  /// `phase` counts from the start. Returns false once the goal is met.
  bool pass_phase(long phase, double tau, State& state) {
    const int phases = cycle_.phases(), j = int(phase % phases);
    if (controlled_) control_.hold(j, state);
    if (j == 0) end_period(tau, state);
    cycle_.store(state, field, {0, cycle_.shape().rows}, j, history_);

    const int stride = (phases + checks_per_period - 1) / checks_per_period;
    if ((last_phase_ - phase) % stride != 0) return true;
    const Quantities<double> now = goal_.measure(history_);
    const double factor = change_margin * phases / stride * persistence(tau);
    for (int q = 0; q < now.count(); ++q) error_[q] = factor * std::abs(now[q] - measured_[q]);
    measured_ = now;
    return !(ends_by_itself_ && tau >= least_tmax_ && goal_.excess(error_) <= 1);
  }

  /// Whether the source was on throughout the period that ends at tau.
  bool was_driven(double tau) const { return tau > ramp_ + 0.999 * orbit_.radial_period(); }

  void end_period(double tau, State& state) {
    if (was_driven(tau) && ends_by_itself_) {
      State change = state;
      add_scaled(-1, period_ago_, change);
      if (controlled_) control_.project(change);
      add_scaled(-1, slow_transients(cycle_, std::move(change), team_), state);
    }
    if (was_driven(tau) && controlled_) {
      control_.learn();
      control_.reset(state);
    }
    period_ago_ = state;
  }

  /// How many times its change in a period a transient can be. One that is static in the laboratory hardly
  /// changes near a resonance, unless it was taken off at the last periastron; it does fall at least as
  /// 1/tau.
  double persistence(double tau) const {
    const double period = orbit_.radial_period();
    const bool taken_off = ends_by_itself_ && was_driven(std::floor(tau / period + 1e-9) * period);
    const double detuning = std::abs(1.0 - turn_in_period(orbit_, cycle_.mesh().m()));
    return taken_off ? 1 : 1 / std::clamp(detuning, std::min(1.0, period / tau), 1.0);
  }

  const Cycle& cycle_;
  const Geodesic& orbit_;
  const OrbitReader& reader_;
  const PeriodicGoal& goal_;
  State& history_;
  TaskContext& context_;
  Team team_;
  double ramp_, least_tmax_;
  bool controlled_, ends_by_itself_;
  MovingRungeKutta stepper_;
  ZeroModeControl control_;
  std::vector<double> time_steps_;  ///< in tau, at each phase
  long last_phase_ = 0, samples_per_phase_ = 0;
  State period_ago_;
  Quantities<double> measured_, error_;  ///< at the last check
};

}  // namespace

double least_cycle_tmax(const Geodesic& orbit, const Settings& settings) {
  // A check compares the newest part of the history with what it replaced.
  return ramp_of(orbit, settings) + leaving_time * orbit.semi_latus_rectum() +
         (1 + 1.0 / checks_per_period) * orbit.radial_period();
}

std::vector<double> stable_time_steps(const Cycle& cycle) {
  std::vector<double> steps;
  for (int j = 0; j < cycle.phases(); ++j) {
    System system = cycle.system(j);
    system.omega = cycle.turning_rate(j);
    steps.push_back(stable_time_step(system));
  }
  return steps;
}

EvolvedCycle evolve_to_cycle(const Settings& settings, const Cycle& cycle,
                             const std::vector<Worldtube>& tubes, const OrbitReader& reader,
                             const PeriodicGoal& goal, State& history, TaskContext& context) {
  const Geodesic& orbit = cycle.mesh().orbit();
  OrbitProcess process(settings, cycle, tubes, reader, goal, history, context);
  State state(cycle.shape());
  Table series = integrate(process, process.schedule(), state, context);
  const bool settled = moment_at(orbit, series.at("t").back()).tau >= least_cycle_tmax(orbit, settings) &&
                       (cycle.mesh().m() > 1 || settings.damp_zero_modes);
  for (double& time : series.at("t"))
    time = orbit.at_phase(series["chi"].emplace_back(chi_at(orbit, time))).t;
  return {{process.error(), settled}, std::move(series), process.shortest_step()};
}

}  // namespace selfforce::solver2d::detail
