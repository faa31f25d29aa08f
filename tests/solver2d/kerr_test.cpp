// Circular orbits in Kerr, through the public functions. The reference values solve the Teukolsky equation.

#include <cmath>
#include <numbers>

#include <gtest/gtest.h>

#include <selfforce/analytic/charges.hpp>
#include <selfforce/reference/tables.hpp>
#include <selfforce/solver2d/field.hpp>

namespace selfforce::solver2d {
namespace {

/// Three coarse runs, with a puncture that is quick to expand.
Mode coarse_mode(double a, double r0, int m, Settings settings = {}) {
  settings.resolutions = {3, 4, 5};
  settings.puncture_order = settings.puncture_order.value_or(6);
  ThreadExecutor executor;
  return evolve(Geodesic::kerr(a, r0), m, settings, executor);
}

void expect_within(const Estimate<>& found, double truth, double widest) {
  EXPECT_LE(std::abs(found.value - truth), found.error());
  EXPECT_LT(found.error(), widest);
}

TEST(Kerr, TheTotalsAndTheStrainLieInsideTheirBars) {
  const Geodesic orbit = Geodesic::kerr(-0.5, 8);
  ThreadExecutor executor;
  const SelfForce<> result = compute(orbit, {.tolerance = 1e-3}, executor);
  const reference::Row truth = reference::table("kerr_totals", {{"a", -0.5}, {"r0", 8}}).at(0);
  EXPECT_TRUE(result.tolerance_met);
  expect_within(result.redshift, truth["redshift"], 1e-3);
  expect_within(*result.flux_infinity, truth["flux_infinity"], 1e-6);
  expect_within(*result.flux_horizon, truth["flux_horizon"], 1e-7);
  expect_within(result.F_t, orbit.mean_ut() * (truth["flux_infinity"] + truth["flux_horizon"]), 1e-5);
  ASSERT_EQ(result.strain.size(), 9U);
  for (const auto& [l, m, h] : result.strain) {
    const reference::Row row =
        reference::table("kerr_strain", {{"a", -0.5}, {"r0", 8}, {"l", l}, {"m", m}}).at(0);
    EXPECT_LE(std::hypot(h.re - row["re"], h.im - row["im"]), h.error) << l << ", " << m;
    EXPECT_LT(h.error, 1e-4);
  }
}

TEST(Kerr, ASumKeepsTheWholeBarOfTheWorkThatTheStaticModeSeemsToDo) {
  ThreadExecutor executor;
  const SelfForce<> sum = compute(Geodesic::kerr(0.9, 2.5), {.mmax = 2, .resolutions = {3, 4, 5}}, executor);
  // A static mode does no work, so this is the true error. The bar is meant to be about twice that.
  EXPECT_GT(sum.F_t.grid_error, 1.5 * std::abs(sum.modes.at(0).F_t.value));
}

TEST(Kerr, ASuperradiantModeTakesEnergyFromTheHole) {
  const Mode mode = coarse_mode(0.9, 4, 2);
  const reference::Row truth = reference::table("kerr_m_modes", {{"a", 0.9}, {"r0", 4}, {"m", 2}}).at(0);
  expect_within(*mode.flux_infinity, truth["flux_infinity"], 1e-6);
  expect_within(*mode.flux_horizon, truth["flux_horizon"], 1e-7);
  // The solver never imposes the gauge, which the grid's error of about 1e-6 alone violates.
  EXPECT_LT(mode.constraint_violation, 1e-5);
}

TEST(Kerr, TheHorizonFluxPassesSmoothlyThroughZeroAtCorotation) {
  constexpr double a = 0.25;
  const auto flux = [](double slip) {
    const double Omega = analytic::Kerr{a}.horizon_frequency() / (1 - slip);
    return *coarse_mode(a, std::pow(1 / Omega - a, 2.0 / 3), 2, {.puncture_order = 8}).flux_horizon;
  };
  expect_within(flux(0), 0, 1e-9);
  // One is from the current and the other from the shear. The flux is 1e-8, and differs by 0.2% between them.
  // The Teukolsky equation shows each to be good to 0.1%.
  EXPECT_NEAR(flux(0.00999).value / flux(0.01001).value, 0.998, 0.003);
}

TEST(Kerr, TheChargesJumpByThoseOfTheParticle) {
  const Geodesic orbit = Geodesic::kerr(0.77, 5.3);
  const ModeField u = coarse_mode(0.77, 5.3, 0).fields.back();
  const auto inside = analytic::measure_charges(u, 3, {.spin = 0.77}),
             outside = analytic::measure_charges(u, 11, {.spin = 0.77});
  // The field is good to about 1e-6, and the charges weight its slope by r and r^2.
  EXPECT_NEAR(inside.energy.value, 0, 1e-5);
  EXPECT_NEAR(inside.angular_momentum.value, 0, 1e-5);
  EXPECT_NEAR(outside.energy.value, orbit.energy(), 1e-4);
  EXPECT_NEAR(outside.angular_momentum.value, orbit.angular_momentum(), 1e-4);
}

TEST(Kerr, ATinySpinGivesSchwarzschildsModesAndSlices) {
  for (const int m : {0, -1}) {
    const Settings settings{.monopole = Monopole::flat, .puncture_order = 4, .slices = true};
    const Mode slow = coarse_mode(1e-12, 7.3, m, settings), still = coarse_mode(0, 7.3, m, settings);
    // They share a grid. For m = 0 they measure the spin inside the orbit with different weights, so they
    // differ by a part of the grid's error.
    const double tolerance = m == 0 ? 1e-6 : 1e-9;
    EXPECT_NEAR(slow.H.value, still.H.value, tolerance);
    EXPECT_NEAR(slow.F_r.value, still.F_r.value, tolerance);
    EXPECT_NEAR(slow.flux_horizon->value, still.flux_horizon->value, 1e-4 * tolerance);
    for (const std::string name : {"radial", "angular"}) {
      for (const auto& [column, values] : still.runs.back().tables.at(name)) {
        const std::vector<double>& others = slow.runs.back().tables.at(name).at(column);
        for (std::size_t k = 0; k < values.size(); k += 5)
          EXPECT_NEAR(others.at(k), values[k], 100 * tolerance * (1 + std::abs(values[k]))) << column << k;
      }
    }
  }
}

TEST(Kerr, AFieldIsGivenDownToTheHorizonAndOnTheAxis) {
  const Geodesic orbit = Geodesic::kerr(0.8, 5);
  const Settings settings{.resolutions = {3, 4, 5}};
  ThreadExecutor executor;
  const Field u = field(orbit, 0, Part::retarded, {{1.61, 1}, {3, 0}, {3, 1e-6}, {3, std::numbers::pi}},
                        settings, executor);
  for (int c = 0; c < component_count; ++c) {
    EXPECT_TRUE(std::isfinite(std::abs(u.samples[0].value[c])));
    // Each component changes at a rate of order 1 in theta.
    for (const int k : {2, 3}) EXPECT_LT(std::abs(u.samples[1].value[c] - u.samples[k].value[c]), 1e-5) << c;
  }
  EXPECT_THROW(plan(orbit, 0, Part::retarded, {{1.59, 1}}, settings), InvalidSetting);
  EXPECT_THROW(plan(orbit, 0, Part::puncture, {{4, 1}}, {.scheme = Scheme::paper}), InvalidSetting);
}

}  // namespace
}  // namespace selfforce::solver2d
