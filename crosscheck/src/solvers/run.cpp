#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include <selfforce/crosscheck/compare.hpp>
#include <selfforce/solver2d/solver.hpp>

#include "comparison/amplitudes.hpp"
#include "schemes/eccentric/errors.hpp"
#include "schemes/paper/errors.hpp"
#include "solvers/corrections.hpp"
#include "solvers/invariants.hpp"

namespace selfforce::crosscheck {
namespace detail {

Estimate<> continuum(const solver2d::Mode& mode, solver2d::Scheme scheme, const std::vector<double>& values) {
  std::vector<int> n;
  for (const Run& run : mode.runs) n.push_back(run.resolution);
  if (scheme == solver2d::Scheme::paper) return solver2d::detail::extrapolate(n, values);
  // The error falls as n^-8, but unevenly, since a radius lies elsewhere in its cell on each grid. So count
  // on n^-4 only, and on the larger of the last two changes.
  constexpr double order = 4;
  const std::size_t last = values.size() - 1;
  const auto error_from = [&](std::size_t k) {
    const double error =
        std::abs(values.at(k) - values.at(k - 1)) / (std::pow(1.0 * n[k] / n[k - 1], order) - 1);
    return error * std::pow(1.0 * n[k] / n[last], order);
  };
  return {values[last], 2.5 * std::max(error_from(last), error_from(last - 1))};
}

Amplitudes continuum(const solver2d::Mode& mode, solver2d::Scheme scheme,
                     const std::vector<Amplitudes>& runs) {
  Amplitudes h = runs.back();
  for (std::size_t k = 0; k < h.size(); ++k) {
    for (std::size_t j = 0; j < h[k].size(); ++j) {
      // One amplitude's changes can vanish by accident, so each takes the largest error of its l and radius.
      double error = 0;
      for (int i = 0; i < 10; ++i) {
        std::vector<double> re, im;
        for (const Amplitudes& run : runs) {
          re.push_back(run[k][j].h[i].re);
          im.push_back(run[k][j].h[i].im);
        }
        const Estimate<> x = continuum(mode, scheme, re), y = continuum(mode, scheme, im);
        h[k][j].h[i].re = x.value;
        h[k][j].h[i].im = y.value;
        error = std::max(error, std::hypot(x.error(), y.error()));
      }
      widen(h[k][j], error);
    }
  }
  return h;
}

double transient_in_H(const solver2d::Mode& mode) {
  double size = mode.H.relaxation_error;
  if (!mode.along_orbit) return size;
  for (const PhaseForce& at : mode.along_orbit->phases) size = std::max(size, at.H.relaxation_error);
  // H is about u/r. An unfinished solve also leaves gauge modes, which H hardly sees.
  const auto& diagnostics = mode.runs.back().diagnostics;
  const auto unsolved = diagnostics.find(solver2d::detail::unsolved_field_name);
  if (unsolved == diagnostics.end()) return size;
  return std::max(size, unsolved->second / mode.along_orbit->phases.front().r);
}

Amplitudes project_mode(const solver2d::Mode& mode, const Request& request) {
  std::vector<Amplitudes> runs;
  for (const solver2d::ModeField& u : mode.fields) runs.push_back(project_spheres(u, request));
  return settled_limit(mode, request, runs);
}

Amplitudes settled_limit(const solver2d::Mode& mode, const Request& request,
                         const std::vector<Amplitudes>& runs) {
  Amplitudes h = continuum(mode, request.solver2d.scheme, runs);
  // A transient that moves H by dH has amplitudes of a few r0 dH.
  for (std::vector<Projection>& sphere : h) {
    for (Projection& p : sphere) widen(p, 10 * request.orbit.semi_latus_rectum() * transient_in_H(mode));
  }
  return h;
}

namespace {

constexpr int highest_resolution = 32;

/// Runs no task twice. The monopole is chosen after the tasks, so a second choice costs no more of them.
class RememberingExecutor : public Executor {
 public:
  explicit RememberingExecutor(Executor& executor) : executor_(executor) {}

  std::vector<Record> run(const std::vector<Task>& tasks) override {
    std::vector<Task> fresh = tasks;
    std::erase_if(fresh, [this](const Task& task) { return known_.contains(task.name); });
    std::vector<Record> records = fresh.empty() ? std::vector<Record>{} : executor_.run(fresh);
    for (std::size_t k = 0; k < fresh.size(); ++k) known_[fresh[k].name] = std::move(records[k]);
    records.clear();
    for (const Task& task : tasks) records.push_back(known_.at(task.name));
    return records;
  }

 private:
  Executor& executor_;
  std::map<std::string, Record> known_;
};

std::vector<int> ladder_up_to(int finest) {
  finest = std::min(finest, highest_resolution);
  const int middle = (4 * finest + 2) / 5;
  return {(4 * middle + 2) / 5, middle, finest};
}

/// By what factor the widest bar exceeds the tolerance.
double shortfall(const Amplitudes& h, double tolerance) {
  double worst = 0;
  for (const std::vector<Projection>& sphere : h) {
    for (const Projection& p : sphere) {
      for (const ComplexEstimate<>& amplitude : p.h) worst = std::max(worst, amplitude.error / largest(p));
    }
  }
  return worst / (0.9 * tolerance);  // the rest is for the 1+1D bars
}

bool chooses_resolutions(const Settings& settings) {
  return settings.solver2d.scheme == solver2d::Scheme::standard && settings.solver2d.resolutions.empty();
}

/// The paper's scheme keeps its field only within `extent` of the orbit, in r_*.
void cover_radii(Request& request) {
  double needed = 0;
  for (const double r : request.radii)
    needed = std::max(needed, std::abs(tortoise(r) - tortoise(request.orbit.periastron())));
  // The charges are measured within r0/3 of the orbit.
  needed = std::ceil(std::max(needed, request.m == 0 ? request.orbit.periastron() / 3 + 1 : 0));
  std::optional<double>& extent = request.solver2d.paper.extent;
  if (extent && *extent < needed) {
    throw InvalidSetting("extent", *extent, "the radii to compare need at least " + to_text(needed));
  }
  extent = extent.value_or(std::max(needed, 8.0));
}

/// The solver would refine for H and the force. Here the fields decide, from a start that usually suffices.
Request first_request(const Geodesic& orbit, int m, const Settings& settings) {
  Request request(orbit, m, settings);
  if (chooses_resolutions(settings)) {
    request.solver2d.resolutions = first_ladder(request.tolerance);
    request.solver2d.tolerance = request.solver2d.tolerance.value_or(std::max(request.tolerance / 10, 1e-10));
  }
  if (request.solver2d.scheme == solver2d::Scheme::paper) cover_radii(request);
  if (request.solver2d.vacuum || request.solver1d.vacuum) {
    throw InvalidSetting("vacuum", "true", "the crosscheck compares the fields of a particle; drop it");
  }
  return request;
}

}  // namespace

std::vector<int> first_ladder(double tolerance) {
  return ladder_up_to(std::max(5, static_cast<int>(std::ceil(1.7 * std::pow(tolerance, -1.0 / 8)))));
}

}  // namespace detail

Cost plan(const Geodesic& orbit, const Settings& settings) {
  return detail::plan_invariants(orbit, {}, settings);
}

Comparison run(const Geodesic& orbit, const Settings& settings, Executor& executor) {
  return detail::compare_invariants(orbit, {}, settings, executor);
}

Cost plan(const Geodesic& orbit, int m, const Settings& settings) {
  if (orbit.spin() != 0) return detail::plan_invariants(orbit, m, settings);
  const detail::Request request = detail::first_request(orbit, m, settings);
  Cost total = solver2d::plan(request.orbit, request.solver2d, m);
  if (settings.corrections && std::abs(m) < 2 && orbit.circle())
    total.cpu_seconds = 2 * total.cpu_seconds + orbit.periastron() / 2;  // further runs
  return detail::plan_multipoles(request, total);
}

Comparison run(const Geodesic& orbit, int m, const Settings& settings, Executor& executor) {
  using namespace detail;
  if (orbit.spin() != 0) return compare_invariants(orbit, m, settings, executor);
  Request request = first_request(orbit, m, settings);
  RememberingExecutor remembering(executor);
  Executor& for_2d = m == 0 && !orbit.circle() ? remembering : executor;

  solver2d::Mode mode = solver2d::evolve(request.orbit, m, request.solver2d, for_2d);
  Amplitudes m_mode = project_mode(mode, request);
  double excess = shortfall(m_mode, request.tolerance);
  while (chooses_resolutions(settings) && excess > 1 && mode.runs.back().resolution < highest_resolution) {
    const int n = mode.runs.back().resolution;
    const double wanted = std::ceil(n * std::clamp(1.1 * std::pow(excess, 1.0 / 7), 1.2, 2.0));
    request.solver2d.resolutions = ladder_up_to(static_cast<int>(wanted));
    mode = solver2d::evolve(request.orbit, m, request.solver2d, for_2d);
    m_mode = project_mode(mode, request);
    const double before = std::exchange(excess, shortfall(m_mode, request.tolerance));
    if (excess > before / 2) break;  // the grid is not what limits the bars
  }

  const Amplitudes multipoles = solve_multipoles(request, executor);
  Comparison result = side_by_side(m_mode, multipoles, request);
  std::string resolutions;
  for (const Run& one : mode.runs) resolutions += " " + std::to_string(one.resolution);
  result.notes.push_back("2+1D resolutions:" + resolutions);
  if (result.verdict == Verdict::inconclusive) result.notes.emplace_back(wide_bars_note);
  if (settings.corrections && std::abs(m) < 2)
    add_corrections(result, mode, m_mode, multipoles, request, for_2d);
  return result;
}

}  // namespace selfforce::crosscheck
