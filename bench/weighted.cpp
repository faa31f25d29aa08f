#include <algorithm>
#include <cmath>
#include <vector>

#include <benchmark/benchmark.h>

#include <selfforce/solver2d/solver.hpp>

#include "flops.hpp"
#include "machine.hpp"
#include "schemes/default/mesh.hpp"
#include "stepping/runge_kutta.hpp"

// The kernel's share of the peak on the grids of a whole default run, each weighted by the work done on it.

namespace selfforce::bench {
namespace {

using namespace solver2d::detail;
using solver2d::Method;

/// The shortest time of one stage over the whole grid, alone or as a quarter of a whole step.
double seconds_per_stage(const System& system, Method method) {
  const Shape shape = system.shape();
  const Source vacuum(shape);
  const Feedback none;
  const Dynamics dynamics{system, {vacuum}, none};
  RungeKutta stepper(dynamics, 1);
  State in = white_noise(shape, 1), out(shape);
  double shortest = HUGE_VAL;
  for (int pass = 0; pass < 8; ++pass) {
    const double start = thread_seconds();
    if (method == Method::evolution) {
      stepper.step(in, 0, 1e-4, {0, shape.rows});
    } else {
      vector_kernel(system, {in, in, out, 1, 1e-3, vacuum, 1, {0, shape.rows}});
    }
    shortest = std::min(shortest, thread_seconds() - start);
  }
  return shortest / (method == Method::evolution ? 4 : 1);
}

struct Grid {
  System system;
  double passes;  ///< in proportion to the stages that the run takes on it
  double seconds = HUGE_VAL;
};

std::vector<Grid> grids_of(const CircularOrbit<>& orbit, Method method, const SelfForce<>& result) {
  std::vector<Grid> grids;
  for (const ModeResult<>& mode : result.modes) {
    for (const Run& run : mode.runs) {
      // The late, implicit steps of m = 0 are few, and would count as thousands of explicit ones.
      const double explicit_time = std::min(run.diagnostics.at("tmax"), mode.index == 0 ? 175 : 1e300);
      grids.push_back({default_mesh(orbit, mode.index, run.resolution, 1).system,
                       method == Method::steady ? run.diagnostics.at("implicit_iterations")
                                                : explicit_time / run.diagnostics.at("time_step")});
    }
  }
  return grids;
}

void weighted_share(benchmark::State& state, Method method) {
  const CircularOrbit<> orbit(7);
  ThreadExecutor executor(1);
  SelfForce<> result;
  while (state.KeepRunning()) result = solver2d::compute(orbit, {.method = method}, executor);

  // Another thread on the same core can slow the kernel by 40% for seconds on end, and the peak not at all.
  // So each is the best of some rounds.
  std::vector<Grid> grids = grids_of(orbit, method, result);
  double peak = 0;
  for (int round = 0; round < 20; ++round) {
    peak = std::max(peak, measure_peak());
    for (Grid& grid : grids) grid.seconds = std::min(grid.seconds, seconds_per_stage(grid.system, method));
  }
  double flops = 0, seconds = 0;
  for (const Grid& grid : grids) {
    const Shape shape = grid.system.shape();
    flops += grid.passes * useful_flops(grid.system) * shape.rows * shape.columns;
    seconds += grid.passes * grid.seconds;
  }
  state.counters["share_of_peak"] = flops / seconds / peak;
}
BENCHMARK_CAPTURE(weighted_share, steady, Method::steady)
    ->Name("weighted/steady")
    ->Iterations(1)
    ->Unit(benchmark::kSecond);
BENCHMARK_CAPTURE(weighted_share, evolution, Method::evolution)
    ->Name("weighted/evolution")
    ->Iterations(1)
    ->Unit(benchmark::kSecond);

}  // namespace
}  // namespace selfforce::bench
