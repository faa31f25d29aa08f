#include "schemes/default/evolution.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "grid/mesh.hpp"
#include "steady/implicit.hpp"
#include "stepping/late_time_fit.hpp"

namespace selfforce::solver2d::detail {
namespace {

// Times are in units of r0. They were read off the series of m = 0 to 15 at r0 = 5, 7 and 20.

/// Waves leave the grid in the first time. The source is switched on over the second, if the run's length is
/// free.
constexpr double crossing_time = 3, short_ramp = 1.2;
/// By this time m = 0 has stopped ringing.
constexpr double end_of_ringing = 25;
/// The black hole rings for about this long, in units of M.
constexpr double ringing_time = 150;
/// A run of free length is sampled at this interval.
constexpr double sampling_interval = 0.28;
/// It gives up at this many times its typical length.
constexpr double most_typical_lengths = 3;
/// The share of the zero modes that is removed at each sample.
constexpr double kick_share = 0.4;
/// The shares of the tolerance that transients may take: in a mode alone, and in a sum in each mode up to m =
/// 2 and above it. The high modes are many, and the tail's fit amplifies their errors.
constexpr double share_alone = 0.3, share_of_low_mode = 0.1, share_of_high_mode = 0.015;

/// Neighbouring fits can agree by chance, most easily for a flux, which is quadratic in the ringing. Its
/// error also takes in that of an earlier fit.
Quantities<Estimate<>> fitted_limits(const Table& series, double omega) {
  const std::vector<double>& t = series.at("t");
  const std::ptrdiff_t fewer = std::ssize(t) - std::ssize(t) / 8;
  Quantities<Estimate<>> limit{};
  for (int q = 0; q < quantity_count; ++q) {
    const std::vector<double>& y = series.at(quantity_names[q]);
    limit[q] = fit_steady_value(t, y, omega);
    if (q >= quantity::flux_infinity)
      limit[q].relaxation_error +=
          fit_steady_value({t.begin(), t.begin() + fewer}, {y.begin(), y.begin() + fewer}, omega).error();
  }
  return limit;
}

struct Goal {
  double r0, tolerance;
  int m;
  bool alone;

  bool met_by(const Quantities<Estimate<>>& x) const {
    const double own_size =
        std::min(std::abs(x[quantity::H].value), r0 * std::abs(x[quantity::F_r].value)) * r0 / 2;
    // The total force is about this share of its typical size, or more. On a close orbit the modes cancel.
    const double total_size = std::clamp(2.5 * (1 - 3.85 / r0), 0.08, 1.0);
    const double share = alone    ? share_alone * std::max(own_size, 1e-3)
                         : m <= 2 ? total_size * share_of_low_mode
                                  : total_size * share_of_high_mode;
    return relative_size(r0, {x[0].error(), x[1].error(), x[2].error()}) <= share * tolerance;
  }
};

/// Once m = 0 has stopped ringing, it is a tail in t^-2, which changes only on the time scale t. So it is
/// followed with the implicit second-order formula (3 y_(n+1) - 4 y_n + y_(n-1))/2h = F(y_(n+1)), whose step
/// doubles each time that t does. That is a backward-Euler step of 2h/3 from (4 y_n - y_(n-1))/3.
Quantities<Estimate<>> follow_tail(const Dynamics& dynamics, const Observer& observe, const Goal& goal,
                                   State& state, Table& series, TaskContext& context) {
  constexpr int steps_per_doubling = 8, most_doublings = 16;
  constexpr double accuracy = 1e-2;  // of each step's change, which is about that of the formula
  Quantities<Estimate<>> limit{};
  // The first step needs an earlier state, which a backward-Euler step gives by reflection.
  State earlier = state, next = state;
  ImplicitStepper(dynamics, series.at("t").back() / steps_per_doubling, context).step(next, accuracy);
  add_scaled(1, state, earlier);
  add_scaled(-1, next, earlier);
  for (int doubling = 0; doubling < most_doublings; ++doubling) {
    const double h = series.at("t").back() / steps_per_doubling;
    ImplicitStepper stepper(dynamics, 2 * h / 3, context);
    State before = earlier;
    for (int step = 0; step < steps_per_doubling; ++step) {
      earlier = std::exchange(before, state);
      add_scaled(1.0 / 3, before, state);
      add_scaled(-1.0 / 3, earlier, state);
      stepper.step(state, accuracy);
      series["t"].push_back(series.at("t").back() + h);
      observe(state, series);
    }
    // The change since t/2 is three times what is left of such a tail.
    for (int q = 0; q < quantity_count; ++q) {
      const std::vector<double>& y = series.at(quantity_names[q]);
      const auto [lowest, highest] = std::minmax_element(y.end() - steps_per_doubling - 1, y.end());
      limit[q] = {.value = y.back(), .relaxation_error = *highest - *lowest};
    }
    if (goal.met_by(limit)) break;
  }
  return limit;
}

/// One extrapolated quantity can stand still by chance. But H and the force are the value and derivatives of
/// one field, and raise each other's errors. The fluxes have no such check, and get a margin instead.
Quantities<Estimate<>> with_shared_errors(Quantities<Estimate<>> x, double r0, double omega) {
  constexpr double flux_margin = 4;
  const auto error = [&x](quantity::Index q) -> double& { return x[q].relaxation_error; };
  error(quantity::H) = std::max(error(quantity::H), error(quantity::F_r) * r0 / 4);
  error(quantity::F_r) = std::max(error(quantity::F_r), error(quantity::H) / r0);
  error(quantity::F_t) = std::max(error(quantity::F_t), error(quantity::H) * std::min(omega, 1 / r0));
  error(quantity::flux_infinity) *= flux_margin;
  error(quantity::flux_horizon) *= flux_margin;
  return x;
}

/// The rows that the worldline and the fluxes are read from.
std::vector<int> watched_rows(const Geodesic& orbit, const System& system) {
  const int particle = nearest_row(system, orbit.semi_latus_rectum());
  std::vector<int> rows{0, system.shape().rows - 1};
  for (int i = particle - system.reach; i <= particle + system.reach; ++i) rows.push_back(i);
  return rows;
}

/// Equal intervals, each a whole number of steps, up to `tmax` or just beyond.
Schedule sampled_evenly(double interval, double time_step, double tmax) {
  const double samples = std::ceil(tmax / interval);
  return {interval / std::ceil(interval / time_step), samples * interval, static_cast<long>(samples)};
}

LateTimes evolve_until_settled(const Geodesic& orbit, const Settings& settings, const Dynamics& dynamics,
                               double time_step, const Readers& read, bool alone, State& state,
                               TaskContext& context) {
  const System& system = dynamics.system;
  const double r0 = orbit.semi_latus_rectum(), interval = sampling_interval * r0,
               ramp = settings.ramp.value_or(short_ramp * r0),
               typical = typical_duration(orbit, settings, system.m);
  const Dynamics switched_on{system, ramped(dynamics.forcing.profile, ramp), dynamics.feedback};
  const Goal goal{r0, settings.tolerance.value_or(default_tolerance), system.m, alone};
  if (system.m == 0) {
    KickedSteps steps(switched_on, kick_share, read.observe, context.threads());
    LateTimes late{integrate(steps, sampled_evenly(interval, time_step, typical), state, context)};
    late.limit = follow_tail(dynamics, read.observe, goal, state, late.series, context);
    return late;
  }
  const double longest = most_typical_lengths * typical;
  Settling settling(switched_on, kick_share, read.observe, context.threads(),
                    {.first_time = ramp,
                     .least_time = ramp + 2 * crossing_time * r0,
                     .most_time = longest,
                     .rows = watched_rows(orbit, system),
                     .measure = read.measure,
                     .good_enough = [&](const Quantities<Estimate<>>& x) { return goal.met_by(x); },
                     .whole_state = alone});
  LateTimes late{integrate(
      settling, sampled_evenly(interval, time_step, 1.1 * longest + interval * (Settling::window + 2)), state,
      context)};
  late.limit = with_shared_errors(settling.limit(), r0, system.omega);
  late.extrapolated = state;
  settling.extrapolate(*late.extrapolated);
  return late;
}

}  // namespace

double least_tmax(const Geodesic& orbit, const Settings& settings) {
  // The fit begins at 0.4 tmax. Unless it is given, the ramp of a run of fixed length ends at tmax/4 or
  // sooner.
  const double r0 = orbit.semi_latus_rectum();
  return settings.ramp ? (*settings.ramp + crossing_time * r0) / 0.4 : crossing_time * r0 / (0.4 - 0.25);
}

double typical_duration(const Geodesic& orbit, const Settings& settings, int m) {
  if (settings.tmax) return *settings.tmax;
  const double r0 = orbit.semi_latus_rectum(), period = 2 * std::numbers::pi / orbit.azimuthal_frequency();
  if (!ends_by_itself(settings))
    return std::max(m == 0 ? 400 * r0 : 40 * r0 + 4 * period / m, 2 * least_tmax(orbit, settings));
  return settings.ramp.value_or(0) + (m == 0 ? end_of_ringing * r0 : 8 * r0 + (ringing_time + period) / m);
}

LateTimes evolve_to_late_times(const Geodesic& orbit, const Settings& settings, const Dynamics& dynamics,
                               double time_step, const Readers& read, bool alone, State& state,
                               TaskContext& context) {
  if (ends_by_itself(settings))
    return evolve_until_settled(orbit, settings, dynamics, time_step, read, alone, state, context);
  const Schedule schedule{time_step, typical_duration(orbit, settings, dynamics.system.m)};
  const double ramp = settings.ramp.value_or(std::min(8 * orbit.semi_latus_rectum(), schedule.tmax / 4));
  const Dynamics switched_on{dynamics.system, ramped(dynamics.forcing.profile, ramp), dynamics.feedback};
  LateTimes late{integrate(switched_on, schedule, read.observe, state, context)};
  if (settings.vacuum) {
    for (int q = 0; q < quantity_count; ++q) late.limit[q].value = late.series.at(quantity_names[q]).back();
  } else {
    late.limit = fitted_limits(late.series, dynamics.system.omega);
  }
  return late;
}

}  // namespace selfforce::solver2d::detail
