#include <selfforce/analytic/covariant.hpp>
#include <selfforce/analytic/kerr_modes.hpp>
#include <selfforce/background/fit.hpp>
#include <selfforce/reference/tables.hpp>
#include <selfforce/solver1d/teukolsky.hpp>

#include "one_grid.hpp"
#include "suite.hpp"

namespace selfforce::crosscheck::detail {
namespace {

/// The orbit of the checks that need no table. No table lists it.
Geodesic generic_kerr() { return Geodesic::kerr(0.6, 5.7); }

/// The radiation of a run, in all and for each m, and its redshift and strain, beside the tables.
template <class Result, class Index>
void add_tabulated_kerr(Largest& ratio, const Geodesic& orbit, const Result& result, Index index) {
  const std::vector<std::pair<std::string, double>> where{{"a", orbit.spin()}, {"r0", orbit.periastron()}};
  const auto add_fluxes = [&](const auto& x, const reference::Row& row) {
    ratio.add(bars_apart(std::optional(x.flux_infinity).value(), with_error(row, "flux_infinity")))
        .add(bars_apart(std::optional(x.flux_horizon).value(), with_error(row, "flux_horizon")))
        .add(bars_apart(
            x.F_t, orbit.mean_ut() * (with_error(row, "flux_infinity") + with_error(row, "flux_horizon"))));
  };
  const reference::Row total = reference::table("kerr_totals", where)[0];
  add_fluxes(result, total);
  ratio.add(bars_apart(result.redshift, with_error(total, "redshift")));
  for (const reference::Row& row : reference::table("kerr_m_modes", where)) {
    for (const auto& mode : result.modes) {
      if (mode.*index == row.integer("m")) add_fluxes(mode, row);
    }
  }
  const std::vector<reference::Row> strain = reference::table("kerr_strain", where);
  for (std::size_t k = 0; k < strain.size(); ++k) {
    const ComplexEstimate<>& h = result.strain.at(k).h;
    ratio.add(std::hypot(h.re - strain[k]["re"], h.im - strain[k]["im"]) / (h.error + strain[k]["error"]));
  }
}

double teukolsky_against_table(Runs& runs) {
  constexpr double tolerance = 1e-11;
  Largest ratio;
  for (const reference::Row& row : reference::table("kerr_totals")) {
    const Geodesic orbit = Geodesic::kerr(row["a"], row["r0"]);
    const auto result = solver1d::teukolsky::compute(orbit, {.tolerance = tolerance}, runs.executor());
    add_tabulated_kerr(ratio, orbit, result, &solver1d::teukolsky::Mode::m);
    ratio.add(relative_error(result) / tolerance);
  }
  return ratio;
}

double teukolsky_against_lorenz(Runs& runs) {
  const SelfForce<>& lorenz = runs.totals(Method::frequency, generic_r0, 1e-9);
  const auto result =
      solver1d::teukolsky::compute(Geodesic::kerr(0, generic_r0), {.tolerance = 1e-10}, runs.executor());
  return Largest()
      .add(bars_apart(result.redshift, lorenz.redshift))
      .add(bars_apart(result.F_t, lorenz.F_t))
      .add(bars_apart(result.flux_infinity, lorenz.flux_infinity.value()))
      .add(bars_apart(result.flux_horizon, lorenz.flux_horizon.value()));
}

Measure kerr_against_table(const std::vector<std::array<double, 2>>& orbits, solver2d::Settings settings) {
  return [=](Runs& runs) {
    Largest ratio;
    for (const auto& [a, r0] : orbits) {
      const SelfForce<> result = solver2d::compute(Geodesic::kerr(a, r0), settings, runs.executor());
      add_tabulated_kerr(ratio, Geodesic::kerr(a, r0), result, &ModeResult<>::index);
      ratio.add(relative_error(result) / settings.tolerance.value_or(default_tolerance));
    }
    return ratio;
  };
}

/// The stationary mode and the mass mode, which fix m = 0.
double kerr_closed_forms(Runs&) {
  using analytic::Jet, analytic::Point;
  const analytic::Kerr hole{generic_kerr().spin(), analytic::Chart::ingoing};
  Largest residual;
  for (const double r : {hole.horizon(), 3.0, 9.0}) {
    const Point<double> x{0.3, r, 1, 0.5};
    const Point<Jet<double>> y = analytic::variables(x);
    const analytic::Covariant<double> geometry(hole, x);
    for (const auto& h : {analytic::kerr_stationary_mode(hole.a, y), analytic::kerr_mass_mode(hole, y)}) {
      const Components<Jet<double>> hbar = analytic::trace_reverse(hole, y, h);
      for (const double entry : geometry.wave_operator(hbar)) residual.add(entry);
      for (const double entry : geometry.constraints(hbar)) residual.add(entry);
    }
  }
  return residual;
}

double kerr_charges(Runs& runs) {
  const Geodesic orbit = generic_kerr();
  return charge_gap(runs.comparison(orbit, 0), orbit);
}

double kerr_constraints(Runs& runs) {
  Largest violation;
  for (const int m : {0, 1, 2})
    violation.add(
        solver2d::evolve(generic_kerr(), m, {.resolutions = {6, 8}}, runs.executor()).constraint_violation);
  return violation;
}

/// The Kerr equations, puncture and zero modes are other code than Schwarzschild's.
double small_spin_modes(Runs& runs) {
  Largest gap;
  for (const int m : {0, 1, 2}) {
    const solver2d::Settings settings{.tolerance = 1e-6, .puncture_order = 8};
    gap.add(relative_gap(solver2d::evolve(Geodesic::kerr(1e-12, generic_r0), m, settings, runs.executor()),
                         runs.m_mode(m, settings)));
  }
  return gap;
}

double small_spin_totals(Runs& runs) {
  return holds(runs.totals(Method::solver2d, Geodesic::kerr(1e-12, generic_r0)),
               runs.totals(Method::frequency, generic_r0, 1e-9), default_tolerance);
}

/// Prony's method. In a sum of damped waves each sample is a fixed combination of those `step` apart before
/// it, and the roots z of that recurrence are their exp(-i omega step). All components share the waves, of
/// which the Lorenz gauge has many: those of spin 0, 1 and 2. This is the frequency nearest to `guess`.
std::complex<double> nearest_frequency(const Table& worldline, double turning, double start,
                                       std::complex<double> guess) {
  using Complex = std::complex<double>;
  constexpr std::size_t waves = 45;
  constexpr double spacing = 2;
  const std::vector<double>& t = worldline.at("t");
  const auto stride = static_cast<std::size_t>(std::max(1.0, std::round(spacing / (t.at(2) - t[1]))));
  std::vector<std::vector<Complex>> earlier;
  std::vector<Complex> later;
  for (const std::string name : {"u_tt", "u_tph", "u_rr", "u_thth", "u_phph"}) {
    const std::vector<double>&re = worldline.at(name + "_re"), &im = worldline.at(name + "_im");
    for (std::size_t first = 0; first + waves * stride < t.size(); first += (stride + 1) / 2) {
      if (t[first] < start) continue;
      // The table turns with the orbit. The weight makes late samples count as much as early ones.
      const auto sample = [&](std::size_t k) {
        return Complex(re[k], im[k]) * std::polar(std::exp(-guess.imag() * t[first]), -turning * t[k]);
      };
      std::vector<Complex>& row = earlier.emplace_back();
      for (std::size_t k = 0; k < waves; ++k) row.push_back(sample(first + k * stride));
      later.push_back(sample(first + waves * stride));
    }
  }
  const LinearFit<Complex> fit(earlier);
  const double step = t[stride + 1] - t[1];
  Complex z = std::exp(Complex(0, -step) * guess);
  for (int newton = 0; newton < 20; ++newton) {
    Complex value = 1, slope = 0;
    for (std::size_t k = waves; k-- > 0;) {
      slope = slope * z + value;
      value = value * z - fit.coefficient(k, later);
    }
    z -= value / slope;
  }
  return Complex(0, 1 / step) * std::log(z);
}

/// The overtones die more slowly at high spin, so the fit must `start` later.
Measure kerr_ringing(double a, double start, std::complex<double> known) {
  return [=](Runs& runs) {
    const Geodesic orbit = Geodesic::kerr(a, 4);
    const Table worldline = run_on_grid(runs, "ringing", orbit, 2, 7, {.tmax = start + 120, .vacuum = true})
                                .tables.at("worldline");
    return std::abs(nearest_frequency(worldline, 2 * orbit.azimuthal_frequency(), start, known) - known);
  };
}

}  // namespace

Suite kerr_checks() {
  using enum Tier;
  const auto invariants = [](int m) -> Measure {
    return [m](Runs& runs) { return proven_difference(runs.comparison(generic_kerr(), m).invariants); };
  };
  return {
      {"teukolsky/reference",
       "Teukolsky at 1e-11 against the Kerr tables: error over bar, or bar over tolerance", 1,
       teukolsky_against_table},
      {"teukolsky/lorenz", "redshift, F_t and fluxes less the 1+1D solver's at a = 0, over their bars", 1,
       teukolsky_against_lorenz},
      {"kerr/closed-forms",
       "residuals of the field equations and the gauge for the stationary and mass modes", 1e-12,
       kerr_closed_forms},
      {"kerr/m1",
       "F_t and fluxes of m = 1 less Teukolsky's, relative to the force; inf unless the bars agree", 1e-6,
       invariants(1)},
      {"kerr/m2", "the same for m = 2", 1e-6, invariants(2)},

      {"kerr/charges",
       "error of the energy and angular momentum on each side of the orbit, over the particle's", 1e-6,
       kerr_charges, full},
      {"kerr/constraints",
       "gauge constraints for m = 0, 1, 2 at resolution 8, relative to the field's gradient", 1e-6,
       kerr_constraints, full},
      {"kerr/small-spin", "H and the force of m = 0, 1, 2 at a = 1e-12 less those at a = 0, relative", 2e-6,
       small_spin_modes, full},
      {"kerr/ringing", "l = m = 2 quasinormal frequency at a = 0.5 less 0.464123026 - 0.085638835 i", 1e-5,
       kerr_ringing(0.5, 40, {0.464123025976, -0.085638834988}), full},
      {"kerr/ringing-fast", "the same at a = 0.9, less 0.671614272 - 0.064869236 i", 1e-5,
       kerr_ringing(0.9, 50, {0.671614272132, -0.064869235876}), full},
      {"kerr/reference",
       "2+1D at 1e-6 against the tables for three spins: error over bar, or bar over tolerance", 1,
       kerr_against_table({{0.5, 6}, {0.9, 4}, {-0.9, 10}}, {}), full},
      {"kerr/reference-evolution", "the same for an evolution at 1e-4, with a = 0.5", 1,
       kerr_against_table({{0.5, 6}}, {.tolerance = 1e-4, .method = solver2d::Method::evolution}), full},
      {"kerr/solvers",
       "redshift, F_t, fluxes and strain less Teukolsky's, relative; inf unless the bars agree", 1e-6,
       [](Runs& runs) { return proven_difference(run(generic_kerr(), {}, runs.executor()).invariants); },
       full},
      {"kerr/tube", "relative change of H and the force when the worldtube shrinks by a quarter", 2e-6,
       change_with(generic_kerr(), {.tube_scale = 0.75}), full},
      {"kerr/puncture-order", "the same with a puncture of order 6", 1.1e-5,
       change_with(generic_kerr(), {.tolerance = 1e-5, .puncture_order = 6}), full},
      {"kerr/small-spin-totals",
       "2+1D at a = 1e-12 against 1+1D at a = 0: error over bar, or bar over tolerance", 1, small_spin_totals,
       full},
      {"kerr/bounded-low",
       "the largest field of m = 0 and 1 at t = 5000 less that of the steady solve, relative, at a = 0.9",
       0.01, growth(Geodesic::kerr(0.9, 4), {0, 1}, 3, 5000), full},
      {"kerr/bounded-high", "the same for m = 2 and 12", 0.01,
       growth(Geodesic::kerr(0.9, 4), {2, 12}, 3, 5000), full},
  };
}

}  // namespace selfforce::crosscheck::detail
