#include <cmath>
#include <limits>

#include <gtest/gtest.h>

#include <selfforce/reference/tables.hpp>
#include <selfforce/solver2d/solver.hpp>

#include "solver2d/one_mode.hpp"

namespace selfforce::solver2d {
namespace {

SelfForce<> compute_on(int threads, double r0, const Settings& settings = {}) {
  ThreadExecutor executor(threads);
  return compute(CircularOrbit<>(r0), settings, executor);
}

void expect_inside(const Estimate<>& estimate, const reference::Row& truth, const char* name) {
  EXPECT_LE(std::abs(estimate.value - truth[name]), estimate.error()) << name;
}

void expect_totals_inside(const SelfForce<>& result, double r0) {
  const reference::Row truth = reference::table("totals", {{"r0", r0}})[0];
  expect_inside(result.H, truth, "H");
  expect_inside(result.F_t, truth, "F_t");
  expect_inside(result.F_r, truth, "F_r");
  expect_inside(result.redshift, truth, "redshift");
  expect_inside(result.flux_infinity.value(), truth, "flux_infinity");
  expect_inside(result.flux_horizon.value(), truth, "flux_horizon");
}

TEST(Compute, HoldsTheDefaultToleranceInsideItsBars) {
  for (const double r0 : {6.0, 10.0, 50.0}) {
    SCOPED_TRACE(r0);
    const SelfForce<> result = compute_on(0, r0);
    EXPECT_TRUE(result.tolerance_met);
    EXPECT_LE(relative_error(result), default_tolerance);
    expect_totals_inside(result, r0);
    if (r0 > 10) continue;
    for (const reference::Row& truth : reference::table("m_modes", {{"r0", r0}})) {
      if (truth.integer("m") >= std::ssize(result.modes)) continue;
      SCOPED_TRACE(truth.integer("m"));
      const ModeResult<>& mode = result.modes[truth.integer("m")];
      expect_inside(mode.F_t, truth, "F_t");
      expect_inside(mode.flux_infinity.value(), truth, "flux_infinity");
      expect_inside(mode.flux_horizon.value(), truth, "flux_horizon");
    }
  }
}

TEST(Compute, StarvedRunsLandInsideTheirBarsAndAreNotHeldToTheTolerance) {
  for (const Settings& settings :
       {Settings{.mmax = 2, .resolutions = {3}}, Settings{.mmax = 5, .resolutions = {3}, .puncture_order = 3},
        Settings{.mmax = 10, .resolutions = {3}, .puncture_order = 2}}) {
    const SelfForce<> result = compute_on(0, 8, settings);
    EXPECT_GT(relative_error(result), default_tolerance);
    EXPECT_TRUE(result.tolerance_met);
    expect_totals_inside(result, 8);
  }
}

TEST(Compute, SaysWhenAndWhyItMissesAGivenTolerance) {
  const SelfForce<> result = compute_on(0, 7, {.tolerance = 1e-8, .mmax = 3});
  EXPECT_FALSE(result.tolerance_met);
  EXPECT_NE(result.notes.back().find("mmax"), std::string::npos);
  expect_totals_inside(result, 7);
}

TEST(Compute, GivesTheSameBitsOnAnyNumberOfThreads) {
  const Settings settings{.tolerance = 1e-2, .mmax = 2};
  const SelfForce<> one = compute_on(1, 9.3, settings);
  // With more threads than tasks, each task is itself shared out.
  for (const int threads : {2, 19}) {
    const SelfForce<> many = compute_on(threads, 9.3, settings);
    EXPECT_EQ(one.H.value, many.H.value);
    EXPECT_EQ(one.F_r.value, many.F_r.value);
    EXPECT_EQ(one.F_t.error(), many.F_t.error());
  }
}

TEST(Evolve, TheWorkDoneOnTheParticleLeavesThroughTheHorizonAndInfinity) {
  const double r0 = 5.7, ut = CircularOrbit<>(r0).ut();
  for (const int m : {1, 2, 3}) {
    const Mode mode = evolve_mode(r0, m, {.resolutions = {8}});
    const Estimate<> imbalance = mode.F_t + -ut * (mode.flux_infinity.value() + mode.flux_horizon.value());
    // The bars must be narrow enough to miss the horizon's share, which is above 1e-4 for these modes.
    EXPECT_EQ(judge(std::abs(imbalance.value), imbalance.error(), 1e-4 * mode.F_t.value), Verdict::agree)
        << m;
    EXPECT_LT(mode.constraint_violation, 1e-5) << "the truncation error at this resolution is about 1e-7";
  }
}

TEST(Evolve, HighModesFallAsThePunctureOrderPredicts) {
  // The next term of the series in 1/m^2 moves these slopes by up to 0.5.
  for (const int order : {4, 8}) {
    const Settings settings{.resolutions = {12}, .puncture_order = order};
    const Mode low = evolve_mode(7, 16, settings), high = evolve_mode(7, 24, settings);
    EXPECT_NEAR(std::log(low.H.value / high.H.value) / std::log(1.5), order, 0.6);
    EXPECT_NEAR(std::log(low.F_r.value / high.F_r.value) / std::log(1.5), order, 0.6);
  }
}

TEST(Evolve, RefinementGoesOnThroughTheUnevenConvergenceOfCloseOrbits) {
  for (const double r0 : {4.0, 4.3}) {
    for (const int m : {0, 1})
      EXPECT_TRUE(evolve_mode(r0, m, {.tolerance = 3e-8}).tolerance_met) << r0 << ", " << m;
  }
}

TEST(Evolve, NegativeModesAreConjugates) {
  const Settings settings{.resolutions = {3}};
  const Mode plus = evolve_mode(7, 3, settings), minus = evolve_mode(7, -3, settings);
  EXPECT_EQ(plus.F_t.value, minus.F_t.value);
  EXPECT_EQ(plus.fields.back()(9, 2)[component::tph], std::conj(minus.fields.back()(9, 2)[component::tph]));
}

TEST(Evolve, ARunThatGoesNonFiniteFailsAndNamesItsMode) {
  // It resumes from a checkpoint of its own, in which the field has been made infinite.
  struct Saboteur : TaskContext, Executor {
    std::optional<Record> saved;
    bool checkpoint_due() override { return !saved; }
    void save_checkpoint(const Record& state) override { saved = state; }
    std::optional<Record> load_checkpoint() override { return saved; }
    std::vector<Record> run(const std::vector<Task>& tasks) override {
      tasks[0].work(*this);
      for (double& value : saved.value().at("state")) value = std::numeric_limits<double>::infinity();
      return {tasks[0].work(*this)};
    }
  } saboteur;
  try {
    evolve(CircularOrbit<>(7), 2, {.tmax = 50}, saboteur);
    ADD_FAILURE() << "the run passed";
  } catch (const RunFailure& failure) {
    EXPECT_NE(std::string(failure.what()).find("m=2"), std::string::npos) << failure.what();
  }
}

TEST(Plan, RefusesBadSettingsByName) {
  const double nan = std::numeric_limits<double>::quiet_NaN();
  const std::vector<std::pair<std::string, Settings>> cases{{"tolerance", {.tolerance = -1e-6}},
                                                            {"tolerance", {.tolerance = nan}},
                                                            {"tolerance", {.tolerance = 1e-20}},
                                                            {"mmax", {.mmax = 1}},
                                                            {"tmax", {.tmax = 0}},
                                                            {"resolutions", {.resolutions = {4, 2}}},
                                                            {"resolutions", {.resolutions = {500}}},
                                                            {"puncture_order", {.puncture_order = 1}},
                                                            {"tube_scale", {.tube_scale = 3}},
                                                            {"time_step", {.time_step = 2}},
                                                            {"ramp", {.ramp = -1}}};
  for (const auto& [name, settings] : cases) {
    try {
      plan(CircularOrbit<>(7), settings);
      ADD_FAILURE() << name << " was accepted";
    } catch (const InvalidSetting& error) {
      EXPECT_EQ(error.setting(), name);
    }
  }
}

}  // namespace
}  // namespace selfforce::solver2d
