// One m-mode's share of F_t, first from the solver and then through the entry point of the command line.

#include <cstdio>

#include <selfforce/app/run.hpp>
#include <selfforce/solver2d/solver.hpp>

int main() {
  using namespace selfforce;

  solver2d::Settings settings;
  settings.resolutions = {5, 6};
  ThreadExecutor threads;
  const solver2d::Mode mode = solver2d::evolve(CircularOrbit<>(7), 2, settings, threads);
  std::printf("%.17g\n", mode.F_t.value);

  app::Options options;
  options.set("r0", {"7"}).set("m", {"2"}).set("resolutions", {"5", "6"});
  std::printf("%.17g\n", app::run("evolve", options)["F_t"]["value"].number());
}
