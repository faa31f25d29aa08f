#include "measures.hpp"

namespace selfforce::crosscheck::detail {

const SelfForce<>& Runs::totals(Method method, const Geodesic& orbit, double tolerance) {
  const std::tuple key{method, orbit.name(), tolerance};
  if (totals_.contains(key)) return totals_.at(key);
  if (method == Method::solver2d)
    return totals_[key] = solver2d::compute(orbit, {.tolerance = tolerance}, executor_);
  const auto domain = method == Method::time ? solver1d::Domain::time : solver1d::Domain::frequency;
  return totals_[key] = solver1d::compute(orbit, {.domain = domain, .tolerance = tolerance}, executor_);
}

const Comparison& Runs::comparison(const Geodesic& orbit, int m) {
  const std::pair key{orbit.name(), m};
  if (comparisons_.contains(key)) return comparisons_.at(key);
  return comparisons_[key] = run(orbit, m, {.solver1d = {.domain = solver1d::Domain::frequency}}, executor_);
}

const solver2d::Mode& Runs::eccentric_mode(const Geodesic& orbit, int m) {
  const std::pair key{orbit.name(), m};
  if (modes_.contains(key)) return modes_.at(key);
  return modes_[key] = solver2d::evolve(orbit, m, {.resolutions = {4, 5}}, executor_);
}

Estimate<> with_error(const reference::Row& row, const std::string& column) {
  return {row[column], row[column + "_error"]};
}

double bars_apart(const Estimate<>& x, const Estimate<>& y) {
  return x.value == y.value ? 0 : std::abs(x.value - y.value) / (x.error() + y.error());
}

double relative_gap(const Observables<>& a, const Observables<>& b) {
  const double force = Largest().add(b.F_r.value).add(b.F_t.value);
  return Largest()
      .add(a.H.value / b.H.value - 1)
      .add((a.F_r.value - b.F_r.value) / force)
      .add((a.F_t.value - b.F_t.value) / force);
}

double holds(const SelfForce<>& result, const SelfForce<>& truth, double tolerance) {
  Largest ratio;
  const auto add = [&](const auto& x, const auto& y, auto... members) {
    (ratio.add(bars_apart(std::optional(x.*members).value(), std::optional(y.*members).value())), ...);
  };
  using Total = SelfForce<>;
  add(result, truth, &Total::H, &Total::F_t, &Total::F_r, &Total::flux_infinity, &Total::flux_horizon,
      &Total::redshift);
  if (!truth.along_orbit) return ratio.add(relative_error(result) / tolerance);

  const AlongOrbit &along = result.along_orbit.value(), &exact = *truth.along_orbit;
  add(along, exact, &AlongOrbit::F_phi, &AlongOrbit::angular_flux_infinity,
      &AlongOrbit::angular_flux_horizon);
  for (std::size_t k = 0; k < exact.phases.size(); ++k)
    add(along.phases.at(k), exact.phases[k], &PhaseForce::H, &PhaseForce::F_t, &PhaseForce::F_r,
        &PhaseForce::F_phi);
  return ratio.add(relative_error(along) / tolerance);
}

Measure change_with(const Geodesic& orbit, const solver2d::Settings& settings) {
  return [=](Runs& runs) {
    return relative_gap(solver2d::compute(orbit, settings, runs.executor()),
                        runs.totals(Method::solver2d, orbit));
  };
}

Measure correction(const Geodesic& orbit, int m, const std::string& name) {
  return [=](Runs& runs) {
    for (const Correction& found : runs.comparison(orbit, m).corrections) {
      if (found.name == name) return proven_difference(found.rows);
    }
    return HUGE_VAL;
  };
}

double charge_gap(const Comparison& comparison, const Geodesic& orbit, Charge which) {
  Largest gap;
  for (const ChargeRow& row : comparison.charges) {
    if (which != Charge::angular_momentum)
      gap.add((row.measured.energy.value - row.expected.energy) / orbit.energy());
    if (which != Charge::energy)
      gap.add((row.measured.angular_momentum.value - row.expected.angular_momentum) /
              orbit.angular_momentum());
  }
  return gap;
}

}  // namespace selfforce::crosscheck::detail
