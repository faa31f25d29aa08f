#include <selfforce/background/precision.hpp>

#include "driver.hpp"

namespace selfforce::solver1d {

Record detail::solve_in_quad(double r0, const Group& group, const std::vector<double>& radii,
                             TaskContext& context) {
  return solve_by_two_routes<Quad, double>(CircularOrbit<Quad>(r0), group, radii, {quad_accuracy}, context);
}

template SelfForce<Quad> compute(const CircularOrbit<Quad>&, const Settings&, Executor&);
template Mode<Quad> evolve(const CircularOrbit<Quad>&, int, int, const Settings&, Executor&);
template Cost plan(const CircularOrbit<Quad>&, const Settings&, std::optional<ModeIndex>);

}  // namespace selfforce::solver1d
