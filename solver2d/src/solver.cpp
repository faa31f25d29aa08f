#include <selfforce/solver2d/solver.hpp>

#include <algorithm>
#include <cmath>
#include <set>

#include "schemes/schemes.hpp"
#include "sum/refinement.hpp"

namespace selfforce::solver2d {
namespace {

using namespace detail;

/// Why the error bars are as large as the field can be.
std::string unsettled_note(Method method, const Choices& chosen) {
  std::string cause =
      method == Method::steady ? "A linear solve did not converge" : "A mode has no steady value";
  if (chosen.tmax && *chosen.tmax < chosen.least_tmax)
    cause =
        "The field has no time to settle unless tmax is at least " + to_text(std::ceil(chosen.least_tmax));
  return cause + ", so the error bars are as large as the field can be.";
}

/// Gives a sum or a mode its notes, with `last_note` after those of the scheme, and says if it met the
/// tolerance.
template <class Result>
void conclude(const Settings& settings, const ModeSolver& solver, const ModeSet& modes,
              const std::string& last_note, const std::optional<std::string>& missed, Result& result) {
  const auto note = [&notes = result.notes](const std::string& text) {
    if (!text.empty() && std::find(notes.begin(), notes.end(), text) == notes.end()) notes.push_back(text);
  };
  if (modes.runs().contains(0) && settings.monopole != Monopole::berndtson) {
    note(
        "The solver finds Berndtson's monopole for m = 0, and the correction of its mass is added in closed "
        "form to everything but the series on the worldline.");
  }
  bool settled = true;
  for (const auto& [m, runs] : modes.runs()) {
    for (const std::string& text : solver.notes(m)) note(text);
    for (const auto& [resolution, run] : runs) settled = settled && run.settled;
  }
  note(last_note);
  if (!settled) note(unsettled_note(method_of(settings), solver.choices()));
  result.tolerance_applied = held_to_tolerance(settings);
  result.tolerance_met = !missed || !result.tolerance_applied;
  if (!result.tolerance_met) note(*missed);
}

/// Asks for the first runs of compute(), or of evolve() if `m` is given, and checks them.
Cost request_first_runs(const Settings& settings, const ModeSolver& solver, std::optional<int> m,
                        ModeSet& modes) {
  const int first = m ? std::abs(*m) : 0,
            last = m ? first : settings.mmax.value_or(solver.choices().first_mmax);
  std::set<double> resolutions;
  for (int k = first; k <= last; ++k) {
    modes.request_mode(k);
    for (const int resolution : solver.first_resolutions(k)) resolutions.insert(resolution);
  }
  Cost cost = modes.check_requests();
  cost.choices["puncture_order"] = {double(solver.choices().puncture_order)};
  if (settings.scheme == Scheme::paper) cost.choices["tmax"] = {solver.choices().tmax.value()};
  cost.choices["resolutions"].assign(resolutions.begin(), resolutions.end());
  if (!m) cost.choices["mmax"] = {double(last)};
  return cost;
}

/// The O(mu) change of U at fixed frequencies is U times the mean H in the asymptotically flat gauge.
Estimate<> redshift_from(const Geodesic& orbit, const ModeSolver& solver, Monopole monopole, Estimate<> H) {
  H.value +=
      solver.monopole_shift(Monopole::flat)[quantity::H] - solver.monopole_shift(monopole)[quantity::H];
  return orbit.mean_ut() * H;
}

}  // namespace

Cost plan(const Geodesic& orbit, const Settings& settings, std::optional<int> m) {
  const auto solver = make_solver(orbit, settings, m);
  ModeSet modes(orbit, settings, *solver, false);
  return request_first_runs(settings, *solver, m, modes);
}

SelfForce<double> compute(const Geodesic& orbit, const Settings& settings, Executor& executor) {
  const auto solver = make_solver(orbit, settings, std::nullopt);
  ModeSet modes(orbit, settings, *solver, false);
  request_first_runs(settings, *solver, std::nullopt, modes);

  ModeSum sum;
  while (modes.has_requests()) {
    modes.run_requests(executor);
    sum = sum_modes(*solver, modes);
    request_refinement(sum, aims(orbit, settings, sum.total),
                       settings.mmax.value_or(solver->choices().highest_mmax),
                       cost_limit(orbit, settings, *solver), modes);
  }

  SelfForce<double> result{to_observables(sum.total, solver->choices().has_fluxes)};
  result.along_orbit = modes.along_orbit(sum.total);
  result.redshift = redshift_from(orbit, *solver, settings.monopole, result.H);
  for (const auto& [m, runs] : modes.runs()) {
    result.modes.push_back(modes.result(m));
    for (const StrainMode& multipole : solver->strain(m, runs)) result.strain.push_back(multipole);
  }
  std::sort(result.strain.begin(), result.strain.end(), [](const StrainMode& a, const StrainMode& b) {
    return std::pair(a.l, a.m) < std::pair(b.l, b.m);
  });
  conclude(settings, *solver, modes, "",
           shortfall(orbit, *solver, sum.total, tolerated(orbit, settings, sum.total, 0)), result);
  return result;
}

Mode evolve(const Geodesic& orbit, int m, const Settings& settings, Executor& executor) {
  Settings chosen = settings;
  if (chosen.vacuum) chosen.monopole = Monopole::berndtson;  // which adds nothing
  const auto solver = make_solver(orbit, chosen, m);
  const int size = std::abs(m);
  ModeSet modes(orbit, chosen, *solver, true);
  request_first_runs(chosen, *solver, m, modes);

  ModeSum alone;
  while (modes.has_requests()) {
    modes.run_requests(executor);
    alone.total = modes.alone(size);
    alone.reducible_errors[size].clear();
    for (const Estimate<>& quantity : alone.total)
      alone.reducible_errors[size].push_back(reducible_error(solver->choices(), quantity));
    request_refinement(alone, tolerated_alone(orbit, chosen, alone.total), size,
                       cost_limit(orbit, chosen, *solver), modes);
  }

  Mode mode{modes.result(size)};
  mode.index = m;
  for (const auto& [resolution, run] : modes.runs().at(size)) {
    mode.fields.push_back(solver->field(size, resolution, run));
    if (ModeHistory history = solver->history(size, resolution, run))
      mode.histories.push_back(std::move(history));
    mode.largest_field = run.diagnostics.largest_field;
    mode.constraint_violation = run.diagnostics.constraint_violation;
  }
  solver->convert(chosen.monopole, mode);
  const std::string puncture_note =
      std::string("One mode's H and ") + (orbit.eccentricity() == 0 ? "F_r" : "force") +
      " depend on the order of the puncture, here " + std::to_string(solver->choices().puncture_order) +
      ". Their sums over m do not, nor do " + (orbit.eccentricity() == 0 ? "F_t and " : "") + "the fluxes.";
  conclude(chosen, *solver, modes, chosen.vacuum ? "" : puncture_note,
           shortfall(orbit, *solver, alone.total, tolerated_alone(orbit, chosen, alone.total)), mode);
  return mode;
}

}  // namespace selfforce::solver2d
