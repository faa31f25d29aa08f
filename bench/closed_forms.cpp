// The closed forms for l < 2, and the projection on tensor harmonics.

#include <benchmark/benchmark.h>

#include <selfforce/analytic/catalogue.hpp>
#include <selfforce/analytic/monopole.hpp>
#include <selfforce/analytic/zero_modes.hpp>
#include <selfforce/crosscheck/projection.hpp>

namespace selfforce::bench {
namespace {

/// The outer branch at one point, with the junction conditions solved anew.
void time_monopole(benchmark::State& state) {
  const CircularOrbit<> orbit(7);
  analytic::Point<double> x{0, 9, 1, 0};
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(x);
    benchmark::DoNotOptimize(analytic::static_monopole(orbit, Monopole::lorenz, analytic::Side::outside, x));
  }
}
BENCHMARK(time_monopole)->Name("closed_forms/monopole");

/// The ten components of the drifting black hole at one point.
void time_zero_mode(benchmark::State& state) {
  double x = 0.3;
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(x);
    benchmark::DoNotOptimize(analytic::zero_mode_components(analytic::ZeroMode::boost, 1, 0.0, x, x));
  }
}
BENCHMARK(time_zero_mode)->Name("closed_forms/zero_mode");

/// What the `analytic` command does for one solution: five radii in 100 digits, with charges and residuals.
void time_table(benchmark::State& state) {
  while (state.KeepRunning()) benchmark::DoNotOptimize(analytic::tabulate("lorenz", CircularOrbit<>(7)));
}
BENCHMARK(time_table)->Name("closed_forms/table")->Unit(benchmark::kMillisecond);

/// A field that costs next to nothing, with the particle's logarithm.
Components<std::complex<double>> logarithm(double theta) {
  Components<std::complex<double>> u;
  u.fill(std::log(std::abs(std::cos(theta))));
  return u;
}

/// One sphere of m = 2, up to the given l.
void time_projection(benchmark::State& state) {
  while (state.KeepRunning())
    benchmark::DoNotOptimize(crosscheck::project(logarithm, 2, int(state.range(0))));
}
BENCHMARK(time_projection)->Name("projection/function")->Arg(4)->Arg(30)->Unit(benchmark::kMillisecond);

/// The same up to l = 4, from the given number of samples.
void time_sampled_projection(benchmark::State& state) {
  crosscheck::Samples samples{.singular = true};
  for (int j = 0; j < state.range(0); ++j) {
    samples.theta.push_back((j + 0.5) * pi<double>() / double(state.range(0)));
    samples.u.push_back(logarithm(samples.theta.back()));
  }
  while (state.KeepRunning()) benchmark::DoNotOptimize(crosscheck::project(samples, 2, 4));
}
BENCHMARK(time_sampled_projection)
    ->Name("projection/samples")
    ->Arg(64)
    ->Arg(1024)
    ->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace selfforce::bench
