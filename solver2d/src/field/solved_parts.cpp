#include "field/solved_parts.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "schemes/default/errors.hpp"
#include "schemes/eccentric/errors.hpp"
#include "schemes/schemes.hpp"
#include "sum/mode_set.hpp"
#include "sum/refinement.hpp"

namespace selfforce::solver2d::detail {
namespace {

/// The residual field is bridged this close to the particle, in units of r0.
constexpr double residual_reach = 1e-6;
/// The error of a point is taken to fall at this order, and its bar is this many times the prediction. They
/// were fitted on random modes and points; docs/error-bars.md says how.
constexpr double point_order = 5, point_margin = 12;
/// Refinement aims at this share of the tolerance on each sphere, which leaves room for the weaker
/// multipoles.
constexpr double sphere_share = 0.3;
/// No field is held to a tolerance relative to less than this, and no sphere to less than this share of it.
constexpr double faintest_field = 1e-3, faintest_sphere = 1e-2;

struct Sampled {
  int resolution;
  std::vector<FieldSample> samples;
};

std::vector<FieldSample> sample_run(const Geodesic& orbit, const ModeField& retarded,
                                    const std::vector<Point>& points,
                                    const std::optional<SingularParts>& subtracted) {
  const auto residual = [&](Point at) {
    FieldSample sample = subtracted->puncture(at);
    const Components<Complex> u = retarded(at.r, at.theta);
    for (int c = 0; c < component_count; ++c) sample.value[c] = u[c] - sample.value[c];
    return sample;
  };
  std::vector<FieldSample> samples;
  for (const Point at : points) {
    if (subtracted) {
      samples.push_back(bridged(orbit, residual_reach * orbit.semi_latus_rectum(), at, residual));
    } else {
      samples.push_back(distance_to_particle(orbit, at) == 0 ? divergent(at)
                                                             : FieldSample{at, retarded(at.r, at.theta), {}});
    }
  }
  return samples;
}

double largest_gap(const Components<Complex>& a, const Components<Complex>& b = {}) {
  double largest = 0;
  for (int c = 0; c < component_count; ++c) largest = std::max(largest, std::abs(a[c] - b[c]));
  return largest;
}

/// The finest of three runs. One component's differences can be small by chance, so all ten share one bar.
std::vector<FieldSample> with_errors(const std::vector<Sampled>& runs, double floor) {
  const Sampled &coarse = runs.at(0), &middle = runs.at(1), &fine = runs.at(2);
  const double last_gain = std::pow(double(fine.resolution) / middle.resolution, point_order),
               earlier_gain = std::pow(double(middle.resolution) / coarse.resolution, point_order);
  std::vector<FieldSample> samples = fine.samples;
  for (std::size_t k = 0; k < samples.size(); ++k) {
    const double last = largest_gap(fine.samples[k].value, middle.samples[k].value),
                 before = largest_gap(middle.samples[k].value, coarse.samples[k].value);
    const double predicted = std::max(last / (last_gain - 1), before / (earlier_gain - 1) / last_gain);
    for (double& error : samples[k].error) error += point_margin * predicted + floor;
  }
  return samples;
}

/// The largest error relative to the whole field, and relative to its own sphere. NaN counts for nothing.
std::pair<double, double> relative_errors(const std::vector<FieldSample>& samples) {
  double whole = faintest_field, worst = 0, worst_on_sphere = 0;
  std::map<double, double> sphere;
  for (const FieldSample& sample : samples) {
    sphere[sample.at.r] = std::max(sphere[sample.at.r], largest_gap(sample.value));
    whole = std::max(whole, sphere[sample.at.r]);
  }
  for (const FieldSample& sample : samples) {
    const double error = *std::max_element(sample.error.begin(), sample.error.end());
    worst = std::max(worst, error / whole);
    worst_on_sphere =
        std::max(worst_on_sphere, error / std::max(sphere[sample.at.r], faintest_sphere * whole));
  }
  return {worst, worst_on_sphere};
}

}  // namespace

Field solve_at(const Geodesic& orbit, int m, const std::vector<Point>& points,
               const std::optional<SingularParts>& subtracted, const Settings& settings, Executor& executor) {
  const auto solver = make_solver(orbit, settings, m);
  const double tolerance = settings.tolerance.value_or(default_tolerance);
  ModeSet modes(orbit, settings, *solver, true);
  modes.request_mode(m);
  Field result{.tolerance_applied = held_to_tolerance(settings)};
  std::vector<Sampled> finest;
  while (modes.has_requests()) {
    modes.run_requests(executor);
    const Runs& runs = modes.runs().at(m);
    for (auto run = std::prev(runs.end(), finest.empty() ? 3 : 1); run != runs.end(); ++run)
      finest.push_back(
          {run->first, sample_run(orbit, solver->field(m, run->first, run->second), points, subtracted)});
    finest.erase(finest.begin(), finest.end() - 3);

    // H is about u/r0, and shows what is left of the transients.
    const RunResult& last = runs.rbegin()->second;
    const auto& others = last.diagnostics.others;
    const double unsolved = others.contains(unsolved_field_name) ? others.at(unsolved_field_name) : 0;
    result.samples =
        with_errors(finest, field_round_off(last) + unsolved +
                                orbit.semi_latus_rectum() * last.steady[quantity::H].relaxation_error);
    const auto [worst, worst_on_sphere] = relative_errors(result.samples);
    result.tolerance_met = worst <= tolerance || !result.tolerance_applied;
    if (worst_on_sphere > sphere_share * tolerance)
      modes.request_finer(m, cost_limit(orbit, settings, *solver));
  }
  if (!result.tolerance_met) {
    result.notes.push_back(
        "The tolerance was not reached within the settings and the cost limit; " +
        solver->remedy(Cause::grid).value_or("leave out the points with the widest error bars") +
        ", or ask for less.");
  }
  return result;
}

}  // namespace selfforce::solver2d::detail
