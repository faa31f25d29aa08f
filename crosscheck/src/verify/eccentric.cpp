#include <selfforce/reference/tables.hpp>

#include "comparison/amplitudes.hpp"
#include "one_grid.hpp"
#include "schemes/eccentric/errors.hpp"
#include "suite.hpp"

namespace selfforce::crosscheck::detail {
namespace {

/// The orbit of the checks that need no table. No table lists it, and its modes are cheap.
Geodesic generic_ellipse() { return Geodesic::eccentric(9.4, 0.12); }

SelfForce<> tabulated_ellipse(double p, double e) {
  const reference::Row totals = reference::table("eccentric_totals", {{"p", p}, {"e", e}})[0];
  const reference::Row fluxes = reference::table("eccentric_fluxes", {{"p", p}, {"e", e}})[0];
  const double U = totals["T_r"] / totals["tau_r"];
  const Estimate<> unlisted{0, HUGE_VAL};
  SelfForce<> table{{with_error(totals, "H_mean"), U * with_error(totals, "energy_loss"), unlisted,
                     with_error(fluxes, "flux_infinity"), with_error(fluxes, "flux_horizon")},
                    with_error(totals, "redshift")};
  table.along_orbit = {{},
                       -U * with_error(totals, "angular_loss"),
                       with_error(fluxes, "angular_flux_infinity"),
                       with_error(fluxes, "angular_flux_horizon")};
  for (const reference::Row& row : reference::table("eccentric_force", {{"p", p}, {"e", e}})) {
    table.along_orbit->phases.push_back({row["chi"], row["t"], row["r"], with_error(row, "H"),
                                         with_error(row, "F_t"), with_error(row, "F_r"),
                                         with_error(row, "F_phi")});
  }
  return table;
}

Measure ellipse_against_table(Method method, double p, double e, double tolerance) {
  return [=](Runs& runs) {
    return holds(runs.totals(method, Geodesic::eccentric(p, e), tolerance), tabulated_ellipse(p, e),
                 tolerance);
  };
}

double ellipse_fields_against_table(Runs& runs) {
  const Geodesic orbit = Geodesic::eccentric(7, 0.2);
  std::map<std::pair<int, int>, solver1d::Fields<>> expected;
  for (const reference::Row& row : reference::table("eccentric_lm_fields", {{"p", 7}, {"e", 0.2}, {"k", 0}}))
    expected[{row.integer("l"), row.integer("m")}].at(row.integer("i") - 1) = {row["re"], row["im"]};
  Largest gap;
  for (const auto& [mode, h] : expected) {
    const solver1d::Settings settings{.domain = solver1d::Domain::frequency, .tolerance = 1e-10};
    gap.add(
        largest_gap(solver1d::evolve(orbit, mode.first, mode.second, settings, runs.executor()).fields, h) /
        largest({0, h}));
  }
  return gap;
}

/// The largest of |F_t|, |F_r| and |F_phi|/r around the orbit.
double peak_force(const AlongOrbit& along) {
  Largest force;
  for (const PhaseForce& at : along.phases)
    force.add(at.F_t.value).add(at.F_r.value).add(at.F_phi.value / at.r);
  return force;
}

/// The gap in H and the force at every phase, on the scales to which a tolerance refers.
double gap_around(const AlongOrbit& a, const AlongOrbit& b) {
  Largest H, H_gap, force_gap;
  for (std::size_t k = 0; k < b.phases.size(); ++k) {
    const PhaseForce &x = a.phases.at(k), &y = b.phases[k];
    H.add(y.H.value);
    H_gap.add(x.H.value - y.H.value);
    force_gap.add(x.F_t.value - y.F_t.value)
        .add(x.F_r.value - y.F_r.value)
        .add((x.F_phi.value - y.F_phi.value) / y.r);
  }
  return Largest().add(H_gap / H).add(force_gap / peak_force(b));
}

/// The mean losses of energy and angular momentum less the fluxes, relative to those.
double imbalance(const Geodesic& orbit, const Observables<>& means, const AlongOrbit& along) {
  const double energy = means.flux_infinity.value().value + means.flux_horizon.value().value;
  const double angular = along.angular_flux_infinity.value().value + along.angular_flux_horizon.value().value;
  return Largest()
      .add(means.F_t.value / (orbit.mean_ut() * energy) - 1)
      .add(along.F_phi.value / (orbit.mean_ut() * angular) + 1);
}

solver1d::Mode<> ellipse_quadrupole(Runs& runs) {
  return solver1d::evolve(generic_ellipse(), 2, 2, {.domain = solver1d::Domain::frequency, .tolerance = 1e-8},
                          runs.executor());
}

double balance_1d(Runs& runs) {
  const solver1d::Mode<> mode = ellipse_quadrupole(runs);
  return imbalance(generic_ellipse(), mode, mode.along_orbit.value());
}

double balance_2d(Runs& runs) {
  const solver2d::Mode& mode = runs.eccentric_mode(generic_ellipse(), 2);
  return imbalance(generic_ellipse(), mode, mode.along_orbit.value());
}

/// The force keeps the particle's rest mass. Each mode does so to round-off, but a sum only within its bars,
/// since each component has a fitted tail of its own.
double orthogonality(Runs& runs) {
  const Geodesic orbit = generic_ellipse();
  Largest worst;
  for (const AlongOrbit& along :
       {ellipse_quadrupole(runs).along_orbit.value(), runs.eccentric_mode(orbit, 2).along_orbit.value()}) {
    for (const PhaseForce& at : along.phases) {
      const std::array<double, 4> u = orbit.at_phase(at.chi).velocity;
      worst.add((u[0] * at.F_t.value + u[1] * at.F_r.value + u[3] * at.F_phi.value) / peak_force(along));
    }
  }
  return worst;
}

/// Any e > 0 takes the eccentric equations, punctures and low multipoles.
Measure nearly_circular(Method method, double tolerance) {
  return [=](Runs& runs) {
    const auto around = [&](double e) {
      return runs.totals(method, Geodesic::eccentric(generic_r0, e), tolerance).along_orbit.value();
    };
    return gap_around(around(1e-9), around(0));
  };
}

Measure ellipse_against_frequency(Method method) {
  return [=](Runs& runs) {
    return holds(runs.totals(method, generic_ellipse()),
                 runs.totals(Method::frequency, generic_ellipse(), 1e-8), default_tolerance);
  };
}

double ellipse_by_both_methods(Runs& runs) {
  const Geodesic orbit = generic_ellipse();
  Largest gap;
  for (const int m : {0, 1, 2}) {
    const auto solved = run_on_grid(runs, "solved", orbit, m, 4, {.tolerance = 1e-5});
    const auto evolved =
        run_on_grid(runs, "evolved", orbit, m, 4, {.tolerance = 1e-5, .method = solver2d::Method::evolution});
    auto gaps = solver2d::detail::Quantities<double>::with_count(solved.steady.count());
    for (int q = 0; q < gaps.count(); ++q)
      gaps[q] = std::abs(evolved.steady[q].value - solved.steady[q].value);
    gap.add(solver2d::detail::relative_size_around(orbit, gaps));
  }
  return gap;
}

Measure ellipse_bounded(int m) {
  const Geodesic orbit = Geodesic::eccentric(7, 0.2);
  return growth(orbit, {m}, 3, 30 * orbit.radial_period());
}

}  // namespace

Suite eccentric_checks() {
  using enum Method;
  using enum Tier;
  const auto fields = [](int m) -> Measure {
    return [m](Runs& runs) { return proven_difference(runs.comparison(generic_ellipse(), m).rows); };
  };
  return {
      {"eccentric/reference",
       "frequency domain at 1e-6 against the tables at (7, 0.2), at every phase: error over "
       "bar, or bar over tolerance",
       1, ellipse_against_table(frequency, 7, 0.2, default_tolerance)},
      {"eccentric/reference-fields", "frequency-domain fields at periastron less the table, relative", 1e-10,
       ellipse_fields_against_table},
      {"eccentric/balance-1d",
       "mean F_t and F_phi over the fluxes, less 1, for l = m = 2 in the frequency domain", 1e-6, balance_1d},
      {"eccentric/balance-2d", "the same for m = 2 in 2+1D", 1e-4, balance_2d},
      {"eccentric/orthogonal", "u^a F_a of a mode of each solver, around the orbit, over the largest force",
       1e-12, orthogonality},
      {"eccentric/circular-limit", "frequency domain at e = 1e-9 less e = 0, at every phase, relative", 3e-8,
       nearly_circular(frequency, 1e-8)},

      {"eccentric/circular-limit-2d", "the same in 2+1D", 2e-6, nearly_circular(solver2d, default_tolerance),
       full},
      {"eccentric/reference-deep", "as eccentric/reference, at 1e-9", 1,
       ellipse_against_table(frequency, 7, 0.2, 1e-9), full},
      {"eccentric/reference-wide", "the same at 1e-5 for (10, 0.5)", 1,
       ellipse_against_table(frequency, 10, 0.5, 1e-5), full},
      {"eccentric/reference-time", "the same for the 1+1D time domain, at 1e-6 for (10, 0.3)", 1,
       ellipse_against_table(time, 10, 0.3, default_tolerance), full},
      {"eccentric/reference-2d", "the same for 2+1D, at 1e-6 for (7, 0.2)", 1,
       ellipse_against_table(solver2d, 7, 0.2, default_tolerance), full},
      {"eccentric/solvers",
       "2+1D at 1e-6 against the frequency domain, at every phase of an unlisted orbit: error over "
       "bar, or bar over tolerance",
       1, ellipse_against_frequency(solver2d), full},
      {"eccentric/methods", "evolution less periodic solve for m = 0, 1, 2, at every phase, relative", 2e-5,
       ellipse_by_both_methods, full},
      {"eccentric/fields-m0",
       "projected m = 0 less the 1+1D fields at three radii, relative; inf unless the bars agree", 1e-6,
       fields(0), full},
      {"eccentric/fields-m1", "the same for m = 1", 1e-6, fields(1), full},
      {"eccentric/fields-m2", "the same for m = 2", 1e-6, fields(2), full},
      {"eccentric/mean", "mean over t of m = 0 less Berndtson's monopole and Zerilli's dipole, relative",
       1e-6, correction(generic_ellipse(), 0, "mean"), full},
      {"eccentric/mass", "the same with its mass corrected, less the physical monopole", 1e-6,
       correction(generic_ellipse(), 0, "mass"), full},
      {"eccentric/charges",
       "error of the energy and angular momentum on each side of the orbit, over the particle's", 1e-6,
       [](Runs& runs) { return charge_gap(runs.comparison(generic_ellipse(), 0), generic_ellipse()); }, full},
      {"eccentric/bounded-m0",
       "the largest field after 30 radial periods less that of the periodic solve, relative", 0.01,
       ellipse_bounded(0), full},
      {"eccentric/bounded-m1", "the same for m = 1", 0.01, ellipse_bounded(1), full},
  };
}

}  // namespace selfforce::crosscheck::detail
