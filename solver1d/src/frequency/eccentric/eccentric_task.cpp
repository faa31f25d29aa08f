#include "frequency/eccentric/eccentric_task.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

#include "frequency/eccentric/harmonic_sum.hpp"
#include "frequency/eccentric/harmonics.hpp"
#include "method/unaffordable.hpp"

namespace selfforce::solver1d::detail {
namespace {

RadialSolution<double> in_doubles(RadialSolution<double> solution) { return solution; }

RadialSolution<double> in_doubles(const RadialSolution<DoubleDouble>& solution) {
  const auto round = [](const Values<DoubleDouble>& w) {
    Values<double> rounded;
    for (std::size_t i = 0; i < w.size(); ++i)
      rounded[i] = {static_cast<double>(w[i].real()), static_cast<double>(w[i].imag())};
    return rounded;
  };
  RadialSolution<double> rounded{{}, round(solution.infinity),      round(solution.horizon),
                                 {}, solution.accuracy_at_infinity, solution.accuracy_at_horizon};
  for (const Local<DoubleDouble>& at : solution.at_probes)
    rounded.at_probes.push_back({round(at.w), round(at.dx), round(at.dtau)});
  for (const Values<DoubleDouble>& w : solution.at_stops) rounded.at_stops.push_back(round(w));
  return rounded;
}

/// Few numbers of nodes are used, so that each quadrature serves many harmonics.
int ladder(double wanted) {
  int nodes = 4;
  while (nodes < wanted) nodes += std::max(2, nodes / 8);
  return nodes;
}

/// For a mode that was too costly to finish.
void admit_ignorance(Finding& found, const Request& request, int l) {
  const std::vector<double> bounds = largest_amplitudes(request, l);
  for (std::size_t k = 0; k < bounds.size(); ++k)
    found.with_rival.distances.at(k) = bounds[k] + found.with_rival.values.at(k);
}

/// Sums the lm-modes of one sector by one route, in the arithmetic Real.
template <class Real>
class SectorSum {
 public:
  /// A `stride` below 1 shortens the steps of the series and of the quadrature.
  SectorSum(const Request& request, const PreciseOrbit& orbit, const RadialEquations& equations,
            const HarmonicPlan& plan, double stride, const std::function<void()>& keep_alive)
      : request_(request),
        orbit_(orbit),
        equations_(equations),
        plan_(plan),
        stride_(stride),
        bandwidth_(request.eccentric.value(), plan.series_accuracy),
        solver_(orbit, equations, probes_, blank_problem(keep_alive)) {
    for (int k = 0, samples = request.samples(); 2 * k <= samples; ++k)
      probes_.push_back(orbit.at_phase(2 * pi<DoubleDouble>() * k / samples));
  }

  /// Widens the range of n at either end until the harmonics there no longer count.
  Finding solve(int m) {
    const int l = equations_.sector.l, batch = frequencies_at_once;
    HarmonicSum sum(request_, orbit_, probes_, equations_, m);
    work_ = 0;
    // The harmonics from low to high - 1 are in the sum. Those of m = 0 start with the static one, by itself.
    int low = 0, high = 0;
    if (m == 0 && extend(sum, m, 1, high, 1)) ++high;
    // What is left out is about this many times the latest batch.
    const double remainder = std::max(0.25, bandwidth_.fall_length() / batch);
    // Round-off leaves this much of each harmonic. The source of a far one cancels, and leaves more of the
    // largest.
    constexpr double round_offs = 16, in_far_harmonics = 20;
    const double noise = truncation_share * plan_.accuracy +
                         round_offs * static_cast<double>(std::numeric_limits<Real>::epsilon());
    const double accuracy = plan_.accuracy / std::max(1.0, remainder), floor = in_far_harmonics * noise;
    const double beyond_doubt = 3 * bandwidth_.spread(l) + 4 * batch;
    const auto wants = [&](int end, int past_the_orbit) {
      return past_the_orbit <= 0 || (past_the_orbit < beyond_doubt && !sum.converged(end, accuracy, floor));
    };
    bool affordable = true;
    for (bool more = true; more && affordable;) {
      const bool up = wants(1, high - 1 - bandwidth_.fastest_harmonic(m)),
                 down = m > 0 && wants(0, bandwidth_.slowest_harmonic(m) - low);
      if (up) affordable = extend(sum, m, 1, std::exchange(high, high + batch), batch);
      if (down && affordable) affordable = extend(sum, m, 0, low -= batch, batch);
      more = up || down;
    }
    Finding found = sum.finding(remainder, noise);
    if (!affordable) admit_ignorance(found, request_, l);
    return found;
  }

 private:
  RadialProblem<Real> blank_problem(const std::function<void()>& keep_alive) const {
    RadialProblem<Real> problem{.route = {plan_.series_accuracy, stride_, !request_.mode},
                                .keep_alive = keep_alive};
    for (const double r : request_.radii()) problem.stops.push_back(2 / Real(r));
    return problem;
  }

  /// Adds `count` harmonics from `first` on at one `end`, and says whether the work is still within its
  /// limit.
  bool extend(HarmonicSum& sum, int m, int end, int first, int count) {
    constexpr double most_nodes = 2000;
    std::vector<int> n(count);
    std::iota(n.begin(), n.end(), first);
    const int l = equations_.sector.l;
    const double wanted = std::max(bandwidth_.nodes(l, m, n.front()), bandwidth_.nodes(l, m, n.back()));
    const int nodes = ladder(std::min(wanted / stride_, most_nodes));
    std::vector<RadialSolution<double>> harmonics;
    for (RadialSolution<Real>& harmonic : solver_.solve(m, n, nodes))
      harmonics.push_back(in_doubles(std::move(harmonic)));
    sum.add(end, n, harmonics);
    work_ += wanted > nodes ? plan_.most_work : count * nodes;
    return work_ < plan_.most_work;
  }

  const Request& request_;
  const PreciseOrbit& orbit_;
  const RadialEquations& equations_;
  HarmonicPlan plan_;
  double stride_, work_ = 0;
  Bandwidth bandwidth_;
  std::vector<PreciseOrbit::Point> probes_;
  HarmonicSolver<Real> solver_;
};

template <class Real>
TaskResult sum_harmonics_in(const Request& request, const PreciseOrbit& orbit, const Group& group,
                            const HarmonicPlan& plan, TaskContext& context) {
  constexpr double shorter_stride = 0.8, route_factor = 2;
  const std::optional<Record> saved = context.load_checkpoint();
  TaskResult result = saved ? TaskResult::from(*saved) : TaskResult{};
  const std::function<void()> keep_alive = [&] {
    context.advance(static_cast<double>(result.modes.size()) / static_cast<double>(group.m.size()));
  };
  const RadialEquations equations(group.sector);
  SectorSum<Real> first(request, orbit, equations, plan, 1, keep_alive);
  std::optional<SectorSum<Real>> second;
  if (plan.second_route) second.emplace(request, orbit, equations, plan, shorter_stride, keep_alive);
  for (std::size_t k = result.modes.size(); k < group.m.size(); ++k) {
    if (k > 0 && context.checkpoint_due()) context.save_checkpoint(result.to_record());
    Finding found = first.solve(group.m[k]);
    if (second) {
      const Amplitudes<double> rival = decode<double>(found.amplitudes);
      found = second->solve(group.m[k]);
      const std::vector<double> gaps = compare(decode<double>(found.amplitudes), rival, {}).distances;
      for (std::size_t i = 0; i < gaps.size(); ++i) found.with_rival.distances[i] += route_factor * gaps[i];
    }
    result.modes.push_back(std::move(found));
  }
  return result;
}

}  // namespace

TaskResult sum_harmonics(const Request& request, const PreciseOrbit& orbit, const Group& group,
                         const HarmonicPlan& plan, TaskContext& context) {
  return plan.guarded ? sum_harmonics_in<DoubleDouble>(request, orbit, group, plan, context)
                      : sum_harmonics_in<double>(request, orbit, group, plan, context);
}

}  // namespace selfforce::solver1d::detail
