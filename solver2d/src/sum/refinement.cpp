#include "sum/refinement.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <set>

namespace selfforce::solver2d::detail {
namespace {

/// The tail may take this share of an error budget.
constexpr double tail_share = 0.3;
/// One finer run is expected to leave this share of a mode's error, and to cost this many times the last.
constexpr double left_after_refining = 0.2, cost_of_refining = 1.8;

/// What the errors at the phases of an eccentric orbit may be. The means follow from those.
Quantities<double> tolerated_around(const Geodesic& orbit, double tolerance, const Quantities<Estimate<>>& x,
                                    double H, double force) {
  auto scale = Quantities<double>::with_count(x.count());
  for (int q = quantity::mean_count; q < x.count(); ++q) {
    const int phase = (q - quantity::mean_count) / 4;
    scale[q] = quantity::kind(q) == quantity::F_phi
                   ? orbit.at_phase(2 * std::numbers::pi * phase / x.phases()).r
                   : 1;
    double& peak = quantity::kind(q) == quantity::H ? H : force;
    peak = std::max(peak, std::abs(x[q].value) / scale[q]);
  }
  Quantities<double> allowed = scale;
  for (int q = 0; q < x.count(); ++q) {
    allowed[q] = q < quantity::mean_count
                     ? std::numeric_limits<double>::infinity()
                     : tolerance * scale[q] * (quantity::kind(q) == quantity::H ? H : force);
  }
  allowed[quantity::H] = tolerance * H;
  return allowed;
}

/// The modes that have been sent to a finer grid in this round, and those that cannot be.
struct Round {
  std::set<int> refined, exhausted;
};

/// Plans the cheapest steps that would bring one quantity's reducible errors, and the `rest`, under what is
/// `allowed`. A mode may need several, and only its first is asked for.
void refine_grids(const ModeSum& sum, int q, double rest, double allowed, double cost_limit, Round& round,
                  ModeSet& modes) {
  struct Step {
    int m;
    double error, cost;  // the error is raised to the power in which it adds
  };
  std::vector<Step> steps;
  for (const auto& [m, errors] : sum.reducible_errors) {
    steps.push_back({m, std::pow(errors[q], sum.power),
                     modes.finest_cost(m) / (round.refined.contains(m) ? cost_of_refining : 1)});
  }
  double stuck = 0;  // the same for the modes that cannot be refined
  // Past the point where the errors that cannot be helped dominate, a finer grid is wasted.
  const auto too_large = [&] {
    double all = stuck;
    for (const Step& step : steps) all += step.error;
    const double unhelped = rest + std::pow(stuck, 1 / sum.power),
                 whole = rest + std::pow(all, 1 / sum.power);
    return whole > std::max(std::lerp(unhelped, allowed, 0.85), 1.25 * unhelped);
  };
  while (!steps.empty() && too_large()) {
    const auto best = std::max_element(steps.begin(), steps.end(), [](const Step& a, const Step& b) {
      return a.error * b.cost < b.error * a.cost;
    });
    if (round.refined.contains(best->m) ||
        (!round.exhausted.contains(best->m) && modes.request_finer(best->m, cost_limit))) {
      round.refined.insert(best->m);
      *best = {best->m, std::pow(left_after_refining, sum.power) * best->error,
               cost_of_refining * best->cost};
    } else {
      round.exhausted.insert(best->m);
      stuck += best->error;
      steps.erase(best);
    }
  }
}

}  // namespace

bool held_to_tolerance(const Settings& settings) {
  return settings.tolerance ||
         (settings.scheme == Scheme::standard && !settings.vacuum && settings.resolutions.empty() &&
          !settings.mmax && !settings.tmax && !settings.puncture_order && settings.damp_zero_modes);
}

double cost_limit(const Geodesic& orbit, const Settings& settings, const ModeSolver& solver) {
  const bool hopeless =
      settings.tolerance.value_or(default_tolerance) < 1e-11 || orbit.periastron() < 1.1 * orbit.light_ring();
  return solver.choices().cost_limit / (held_to_tolerance(settings) && !hopeless ? 1 : 20);
}

Quantities<double> tolerated(const Geodesic& orbit, const Settings& settings, const Quantities<Estimate<>>& x,
                             double least) {
  const double tolerance = settings.tolerance.value_or(default_tolerance), r0 = orbit.semi_latus_rectum();
  const double H = std::max(std::abs(x[quantity::H].value), least * 2 / r0);
  const double force =
      std::max({std::abs(x[quantity::F_r].value), std::abs(x[quantity::F_t].value), least * 2 / (r0 * r0)});
  if (x.phases() > 0) return tolerated_around(orbit, tolerance, x, H, force);
  // With phases, a circle also reports F_phi/r = -F_t/(Omega r).
  const double any = std::numeric_limits<double>::infinity(),
               speed = orbit.has_phases() ? orbit.azimuthal_frequency() * r0 : 1;
  return {tolerance * H, tolerance * force * speed, tolerance * force, any, any};
}

Quantities<double> aims(const Geodesic& orbit, const Settings& settings,
                        const Quantities<Estimate<>>& total) {
  const double tolerance = std::max(settings.tolerance.value_or(default_tolerance), default_tolerance / 10);
  Quantities<double> aim = tolerated(orbit, settings, total, 0);
  if (method_of(settings) == Method::evolution || total.phases() > 0) return aim;
  aim[quantity::F_t] = std::clamp(100 * tolerance * std::abs(total[quantity::F_t].value),
                                  aim[quantity::F_t] / 30, aim[quantity::F_t]);
  aim[quantity::flux_infinity] = tolerance * total[quantity::flux_infinity].value;
  return aim;
}

Quantities<double> tolerated_alone(const Geodesic& orbit, const Settings& settings,
                                   const Quantities<Estimate<>>& mode) {
  // High modes are tiny, and pass through zero, so their own size would be no scale for an error.
  Quantities<double> allowed = tolerated(orbit, settings, mode, 1e-3);
  if (mode.phases() > 0) return allowed;
  const double tolerance = settings.tolerance.value_or(default_tolerance), ut = orbit.at(0).velocity[0];
  const double physical = tolerance * std::max(std::abs(mode[quantity::F_t].value),
                                               2 * std::pow(ut / orbit.semi_latus_rectum(), 2));
  allowed[quantity::F_t] = std::min(allowed[quantity::F_t], physical);
  allowed[quantity::flux_infinity] = allowed[quantity::flux_horizon] = physical / ut;
  return allowed;
}

std::optional<std::string> shortfall(const Geodesic& orbit, const ModeSolver& solver,
                                     const Quantities<Estimate<>>& x, const Quantities<double>& allowed) {
  for (int q = 0; q < x.count(); ++q) {
    if (x[q].error() <= allowed[q]) continue;
    const double largest = std::max({x[q].grid_error, x[q].relaxation_error, x[q].mode_tail_error});
    const auto [cause, name] = largest == x[q].grid_error ? std::pair{Cause::grid, "the grid"}
                               : largest == x[q].mode_tail_error
                                   ? std::pair{Cause::omitted_modes, "the omitted modes"}
                                   : std::pair{Cause::transients, "transients"};
    return std::string(
               "The tolerance was not reached within the settings and the cost limit. The error of ") +
           quantity_names[quantity::kind(q)] + " comes mostly from " + name + "; " +
           solver.remedy(cause).value_or(orbit.spin() == 0
                                             ? "use the 1d solver in the frequency domain"
                                             : "use the teukolsky solver for the redshift and the fluxes") +
           ", or ask for less.";
  }
  return std::nullopt;
}

void request_refinement(const ModeSum& sum, const Quantities<double>& allowed, int highest_m,
                        double cost_limit, ModeSet& modes) {
  const int mmax = modes.runs().rbegin()->first;
  const bool may_add_modes = mmax < highest_m && modes.cost_so_far() < cost_limit;
  bool add_modes = false;
  Round round;
  for (int q = 0; q < sum.total.count(); ++q) {
    const Estimate<>& total = sum.total[q];
    if (total.error() <= allowed[q]) continue;
    double reducible = 0;
    for (const auto& [m, errors] : sum.reducible_errors) reducible += std::pow(errors[q], sum.power);
    double rest = std::max(total.mode_tail_error, total.error() - std::pow(reducible, 1 / sum.power));
    if (may_add_modes && total.mode_tail_error > tail_share * allowed[q]) {
      add_modes = true;
      rest -= total.mode_tail_error - tail_share * allowed[q];
    }
    refine_grids(sum, q, rest, allowed[q], cost_limit, round, modes);
  }
  if (!add_modes) return;
  for (int m = mmax + 1; m <= std::min(highest_m, mmax + std::max(2, mmax / 4)); ++m) modes.request_mode(m);
}

}  // namespace selfforce::solver2d::detail
