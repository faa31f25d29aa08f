#include <selfforce/background/precision.hpp>

#include "driver.hpp"

namespace selfforce::solver1d {

template SelfForce<Quad> compute(const CircularOrbit<Quad>&, const Settings&, Executor&);
template Mode<Quad> evolve(const CircularOrbit<Quad>&, int, int, const Settings&, Executor&);
template Cost plan(const CircularOrbit<Quad>&, const Settings&, std::optional<ModeIndex>);

}  // namespace selfforce::solver1d
