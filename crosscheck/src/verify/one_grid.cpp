#include "one_grid.hpp"

#include "schemes/schemes.hpp"

namespace selfforce::crosscheck::detail {

solver2d::detail::RunResult run_on_grid(Runs& runs, const std::string& purpose, const Geodesic& orbit, int m,
                                        int resolution, const solver2d::Settings& settings) {
  const auto solver = solver2d::detail::make_solver(orbit, settings, m);
  const Task task{
      orbit.name() + " m=" + std::to_string(m) + " n=" + std::to_string(resolution) + " " + purpose,
      solver->cost(m, resolution).cpu_seconds,
      [&](TaskContext& context) { return encode(solver->run(m, resolution, false, context)); }};
  return solver2d::detail::decode(runs.executor().run({task}).front());
}

Measure growth(const Geodesic& orbit, const std::vector<int>& modes, int resolution, double tmax) {
  return [=](Runs& runs) {
    Largest change;
    for (const int m : modes) {
      const auto largest = [&](const char* purpose, const solver2d::Settings& settings) {
        return run_on_grid(runs, purpose, orbit, m, resolution, settings).diagnostics.largest_field;
      };
      change.add(
          largest("long", {.tmax = tmax, .method = solver2d::Method::evolution}) / largest("steady", {}) - 1);
    }
    return change;
  };
}

}  // namespace selfforce::crosscheck::detail
