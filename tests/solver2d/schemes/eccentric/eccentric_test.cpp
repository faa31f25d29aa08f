#include <algorithm>
#include <cmath>
#include <optional>
#include <string>

#include <gtest/gtest.h>

#include <selfforce/reference/tables.hpp>
#include <selfforce/solver2d/field.hpp>
#include <selfforce/solver2d/solver.hpp>

#include "schemes/default/mesh.hpp"
#include "schemes/eccentric/errors.hpp"
#include "schemes/eccentric/run.hpp"

namespace selfforce::solver2d::detail {
namespace {

bool has_note_on(const std::vector<std::string>& notes, const std::string& words) {
  return std::any_of(notes.begin(), notes.end(),
                     [&](const std::string& note) { return note.find(words) != std::string::npos; });
}

void expect_in_bar(const Estimate<>& found, double truth, const std::string& name) {
  EXPECT_LE(std::abs(found.value - truth), found.error()) << name;
}

RunResult run_on_coarsest_cycle(int m, const Settings& settings, TaskContext& context) {
  const Geodesic orbit = Geodesic::eccentric(9, 0.1);
  const MovingMesh mesh(orbit, default_mesh(orbit, m, 3, 1));
  return run_eccentric(settings, Cycle(mesh, 9), MovingPuncture(orbit, 6, 13), false, context);
}

/// Interrupts a task at its nth chance to save, and hands the checkpoint to the next attempt.
struct InterruptedOnce : TaskContext {
  int chances;
  std::optional<Record> saved;

  explicit InterruptedOnce(int n) : chances(n) {}
  bool checkpoint_due() override { return --chances == 0; }
  void save_checkpoint(const Record& state) override {
    saved = state;
    throw Interrupted();
  }
  std::optional<Record> load_checkpoint() override { return saved; }
};

TEST(EccentricOrbit, TheSumHoldsTheReferenceValuesInItsBars) {
  ThreadExecutor executor(1);
  const auto result = compute(Geodesic::eccentric(10, 0.3), {.tolerance = 3e-2, .phases = 4}, executor);
  EXPECT_TRUE(result.tolerance_met);
  const AlongOrbit& along = result.along_orbit.value();
  ASSERT_EQ(along.phases.size(), 4U);
  for (int k = 0; k < 4; ++k) {
    const auto truth = reference::table("eccentric_force", {{"p", 10}, {"e", 0.3}, {"k", 4 * k}}).at(0);
    expect_in_bar(along.phases[k].H, truth["H"], "H");
    expect_in_bar(along.phases[k].F_t, truth["F_t"], "F_t");
    expect_in_bar(along.phases[k].F_r, truth["F_r"], "F_r");
    expect_in_bar(along.phases[k].F_phi, truth["F_phi"], "F_phi");
    // The bars are mostly a bound on the omitted modes, which really add up to less than a tenth of this.
    EXPECT_NEAR(along.phases[k].F_r.value, truth["F_r"], 3e-4);
  }
  const auto truth = reference::table("eccentric_fluxes", {{"p", 10}, {"e", 0.3}}).at(0);
  expect_in_bar(result.redshift, truth["redshift"], "redshift");
  expect_in_bar(*result.flux_infinity, truth["flux_infinity"], "flux at infinity");
  expect_in_bar(*result.flux_horizon, truth["flux_horizon"], "flux at the horizon");
  expect_in_bar(*along.angular_flux_infinity, truth["angular_flux_infinity"], "angular flux at infinity");
  expect_in_bar(*along.angular_flux_horizon, truth["angular_flux_horizon"], "angular flux at the horizon");
}

TEST(EccentricOrbit, ANearlyCircularOneHasTheFieldAndFluxOfTheCircle) {
  ThreadExecutor executor(1);
  const Settings settings{.resolutions = {3, 4, 5}};
  const CircularOrbit<> circle(8);  // which is also a resonance of m = 1
  for (const int m : {-2, 1}) {
    const Mode round = evolve(circle, m, settings, executor),
               oval = evolve(Geodesic::eccentric(8, 1e-9), m, settings, executor);
    EXPECT_LE(std::abs(oval.flux_infinity->value - round.flux_infinity->value),
              oval.flux_infinity->error() + round.flux_infinity->error());
    const double t = 40;
    for (const double r : {3.0, 8.3, 30.0}) {
      const auto now = round.fields.back()(r, 1.7), later = oval.histories.back()(t, r, 1.7);
      // The two have different punctures and grids, each good to about 1e-5 of a field of size 1.
      for (int c = 0; c < component_count; ++c)
        EXPECT_LT(std::abs(later[c] - now[c] * std::polar(1.0, -m * circle.frequency() * t)), 1e-4)
            << "m = " << m << ", r = " << r;
    }
  }
}

TEST(EccentricOrbit, AnEvolutionFromZeroDataReachesThePeriodicState) {
  TaskContext context;
  for (const int m : {0, 1}) {
    const RunResult solved = run_on_coarsest_cycle(m, {.tolerance = 1e-4}, context),
                    evolved =
                        run_on_coarsest_cycle(m, {.tolerance = 3e-2, .method = Method::evolution}, context);
    auto gaps = Quantities<double>::with_count(solved.steady.count());
    for (int q = 0; q < gaps.count(); ++q)
      gaps[q] = std::abs(evolved.steady[q].value - solved.steady[q].value);
    // That is what the evolution allows its transients. A zero mode left in it would be 100 times larger.
    EXPECT_LT(relative_size_around(Geodesic::eccentric(9, 0.1), gaps), 1e-3) << "m = " << m;
    EXPECT_EQ(evolved.tables.at("worldline").at("H").front(), 0);
  }
}

TEST(EccentricOrbit, ARunThatResumesGivesTheSameDigits) {
  for (const auto& [settings, chance] :
       {std::pair{Settings{}, 1}, {Settings{.tmax = 100, .method = Method::evolution}, 30}}) {
    TaskContext plain;
    InterruptedOnce context(chance);
    EXPECT_THROW(run_on_coarsest_cycle(0, settings, context), Interrupted);
    EXPECT_EQ(encode(run_on_coarsest_cycle(0, settings, context)),
              encode(run_on_coarsest_cycle(0, settings, plain)));
  }
}

TEST(EccentricOrbit, AResonanceThatLeavesTheGaugeOpenIsReportedAndInTheBar) {
  ThreadExecutor executor(1);
  const Settings settings{.tolerance = 1e-4, .resolutions = {3, 4, 5}, .puncture_order = 4};
  const Mode at = evolve(Geodesic::eccentric(8, 0.02), 1, settings, executor);
  EXPECT_TRUE(has_note_on(at.notes, "undetermined"));
  // The translation in the harmonic n = 2 is of order e^2. Left to the grid, it would be of order 1.
  const double bar = relative_error(at.along_orbit.value());
  EXPECT_GT(bar, 0.02 * 0.02);
  EXPECT_LT(bar, 0.1);
}

TEST(EccentricOrbit, ASumAtAResonanceIsTheLimitOfThoseBesideIt) {
  ThreadExecutor executor(1);
  const auto dipole_at = [&](double p) {
    const auto sum =
        compute(Geodesic::eccentric(p, 0.02),
                {.tolerance = 1e-3, .mmax = 2, .resolutions = {5}, .puncture_order = 4}, executor);
    EXPECT_EQ(has_note_on(sum.notes, "interpolated"), p == 8);
    return sum.modes.at(1).along_orbit.value().phases.at(0).H;
  };
  const Estimate<> at = dipole_at(8), beside = 0.5 * (dipole_at(7.95) + dipole_at(8.05));
  // The mean of the two is off by 1e-5, from the curvature in p. Leaving the translation out costs 1e-4.
  EXPECT_NEAR(at.value, beside.value, 3e-5);
}

TEST(EccentricOrbit, TheFieldInTheWaveZoneLiesInsideItsBars) {
  ThreadExecutor executor(1);
  const auto at = [&](const Settings& settings) {
    return solver2d::field(Geodesic::eccentric(9.3, 0.15), 6, Part::retarded, {{33, 1.15}}, settings,
                           executor)
        .samples[0];
  };
  // There the error comes from the phases, of which the second run has far more.
  const FieldSample loose = at({.tolerance = 2e-3}), tight = at({.tolerance = 1e-6, .resolutions = {5}});
  for (int c = 0; c < component_count; ++c)
    EXPECT_LT(std::abs(loose.value[c] - tight.value[c]), loose.error[c]);
}

TEST(EccentricOrbit, OneBeyondReachEndsAtOnceAndSaysSo) {
  ThreadExecutor executor(1);
  for (const Geodesic& orbit : {Geodesic::eccentric(10, 0.99), Geodesic::eccentric(6.601, 0.3)}) {
    const auto result = compute(orbit, {}, executor);
    EXPECT_FALSE(result.tolerance_met);
    EXPECT_TRUE(has_note_on(result.notes, "No mode was solved for"));
    EXPECT_GT(relative_error(result.along_orbit.value()), 1);
  }
}

TEST(EccentricOrbit, WhatNeedsASteadyFieldIsRefused) {
  const Geodesic orbit = Geodesic::eccentric(10, 0.3);
  EXPECT_THROW(plan(orbit, {.slices = true}, 2), InvalidSetting);
  EXPECT_THROW(plan(orbit, {.vacuum = true}, 2), InvalidSetting);
  EXPECT_THROW(plan(orbit, 2, Part::source, {{5, 1}}, {}), InvalidSetting);
  EXPECT_THROW(plan(orbit, {.resolutions = {3}, .time_step = 5, .method = Method::evolution}, 2),
               InvalidSetting);
}

}  // namespace
}  // namespace selfforce::solver2d::detail
