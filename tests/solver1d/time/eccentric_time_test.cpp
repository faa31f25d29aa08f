#include <algorithm>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include <selfforce/background/errors.hpp>

#include "property.hpp"
#include "solver1d/support.hpp"

namespace selfforce::solver1d::testing {
namespace {

Mode<> evolve_on(double p, double e, int l, int m, const Settings& settings) {
  ThreadExecutor executor(1);
  return evolve(Geodesic::eccentric(p, e), l, m, settings, executor);
}

/// The fields, the fluxes, and H and the force at every phase.
bool agree_all_round(const Mode<>& a, const Mode<>& b) {
  const AlongOrbit &one = a.along_orbit.value(), &other = b.along_orbit.value();
  const auto same_force = [](const PhaseForce& x, const PhaseForce& y) {
    return agree(x.H, y.H) && agree(x.F_t, y.F_t) && agree(x.F_r, y.F_r) && agree(x.F_phi, y.F_phi);
  };
  const auto same_fields = [](const Fields<>& x, const Fields<>& y) { return agree(x, y); };
  return agree(a, b) && agree(a.fields, b.fields) &&
         std::equal(a.fields_at_radii.begin(), a.fields_at_radii.end(), b.fields_at_radii.begin(),
                    same_fields) &&
         std::equal(one.phases.begin(), one.phases.end(), other.phases.begin(), same_force) &&
         agree(one.angular_flux_infinity.value(), other.angular_flux_infinity.value()) &&
         agree(one.angular_flux_horizon.value(), other.angular_flux_horizon.value());
}

void expect_tabulated_fields(double p, double e, int l, int m, const Fields<>& fields, double tolerance) {
  const auto rows =
      reference::table("eccentric_lm_fields", {{"p", p}, {"e", e}, {"l", l}, {"m", m}, {"k", 0}});
  ASSERT_FALSE(rows.empty());
  for (const reference::Row& row : rows) {
    const ComplexEstimate<>& h = fields.at(row.integer("i") - 1);
    EXPECT_LE(std::abs(value(h) - std::complex(row["re"], row["im"])), h.error)
        << "l = " << l << ", m = " << m;
    EXPECT_LE(h.error, tolerance * largest(fields)) << "l = " << l << ", m = " << m;
  }
}

TEST(EccentricTime, FieldsMatchTheReferenceTable) {
  for (const auto& [l, m] : {std::pair{1, 0}, {2, 1}, {3, 3}})
    expect_tabulated_fields(7, 0.2, l, m, evolve_on(7, 0.2, l, m, {}).fields, default_tolerance);
  expect_tabulated_fields(10, 0.5, 3, 0, evolve_on(10, 0.5, 3, 0, {}).fields, default_tolerance);
}

TEST(EccentricTime, TheLowModesDoNotGrowInThirtyPeriods) {
  const double period = Geodesic::eccentric(7, 0.2).radial_period();
  for (const auto& [l, m] : {std::pair{0, 0}, {1, 0}, {1, 1}}) {
    const Mode<> mode = evolve_on(7, 0.2, l, m, {.tmax = 30 * period, .resolutions = {4, 5}});
    const Table& series = mode.runs.back().tables.at("worldline");
    EXPECT_NEAR(series.at("t").back(), 30 * period, 1e-8);
    // The zero modes would double the field between periods 15 and 30. The tails are below 1e-2 at infinity.
    const std::vector<double>& size = series.at("largest_field");
    EXPECT_NEAR(size.back() / size[size.size() / 2 - 1], 1, 1e-2) << "l = " << l << ", m = " << m;
    expect_tabulated_fields(7, 0.2, l, m, mode.fields, 1e-2);
  }
}

TEST(EccentricTime, BarsHoldInShortAndCoarseRuns) {
  using selfforce::testing::draw_integer, selfforce::testing::draw_logarithmic,
      selfforce::testing::draw_uniform;
  selfforce::testing::check_property(
      [] {
        const double e = draw_uniform(0.01, 0.5), p = 6 + 2 * e + draw_logarithmic(0.2, 20);
        const int l = draw_integer(0, 7), m = draw_integer(-l, l);
        std::vector<double> radii;
        // They lie inside the orbit, within its range or outside it.
        if (draw_integer(0, 1) == 1) radii = {2 + p * draw_logarithmic(0.05, 10)};
        const Settings starved{
            .radii = radii, .tmax = draw_logarithmic(100, 2000), .resolutions = {draw_integer(4, 8)}};
        const Settings judge{.domain = Domain::frequency, .radii = radii};
        RC_ASSERT(agree_all_round(evolve_on(p, e, l, m, starved), evolve_on(p, e, l, m, judge)));
      },
      8);
}

// At (8, 0.2) the particle turns by 4 pi + 0.1 in a radial period, so the harmonic n = -2 is nearly static.
TEST(EccentricTime, TheDipoleIsFoundNearItsResonance) {
  const Mode<> time = evolve_on(8, 0.2, 1, 1, {.resolutions = {8}});
  EXPECT_TRUE(agree_all_round(time, evolve_on(8, 0.2, 1, 1, frequency_domain)));
  EXPECT_LT(time.fields[0].error, 1e-3 * largest(time.fields));
}

// Its steps are hundreds of M long, so the fields are solved for together.
TEST(EccentricTime, TheMonopoleOfAWideOrbitAgreesWithTheFrequencyDomain) {
  const Mode<> time = evolve_on(25, 0.3, 0, 0, {.tmax = 1, .resolutions = {6}});
  EXPECT_TRUE(agree_all_round(time, evolve_on(25, 0.3, 0, 0, frequency_domain)));
  EXPECT_LT(time.fields[0].error, 1e-3 * largest(time.fields));
}

TEST(EccentricTime, TheMeanForceBalancesTheFluxes) {
  const Mode<> mode = evolve_on(8, 0.3, 4, 3, {});
  const AlongOrbit& along = mode.along_orbit.value();
  const double U = Geodesic::eccentric(8, 0.3).mean_ut();
  const Estimate<> energy = U * (mode.flux_infinity.value() + mode.flux_horizon.value());
  const Estimate<> spin = -U * (along.angular_flux_infinity.value() + along.angular_flux_horizon.value());
  EXPECT_TRUE(agree(mode.F_t, energy));
  EXPECT_TRUE(agree(along.F_phi, spin));
  // The force is found to 1e-9 of the retarded field, which is 1e4 times this mode's loss.
  EXPECT_NEAR(mode.F_t.value / energy.value, 1, 1e-5);
}

TEST(EccentricTime, ANearlyCircularOrbitHasTheFieldsOfTheCircle) {
  const Mode<> nearly = evolve_on(9, 1e-9, 3, 2, {}), circle = solve(9, 3, 2, frequency_domain);
  // The two differ at order e.
  for (std::size_t i = 0; i < circle.fields.size(); ++i)
    EXPECT_LT(std::abs(value(nearly.fields[i]) - value(circle.fields[i])), 2e-8 * largest(circle.fields));
}

TEST(EccentricTime, TheLastSliceIsTheEndOfTheWorldline) {
  const Mode<> mode = evolve_on(7, 0.2, 2, 1, {.tmax = 900, .resolutions = {7}, .slices = true});
  const Table &series = mode.runs.back().tables.at("worldline"),
              &slice = mode.runs.back().tables.at("radial");
  const Geodesic orbit = Geodesic::eccentric(7, 0.2);
  const std::vector<double>& r = slice.at("r");
  const auto particle = std::lower_bound(r.begin(), r.end(), orbit.periastron() - 1e-9) - r.begin();
  const std::complex<double> last(series.at("h8_re").back(), series.at("h8_im").back());
  EXPECT_LT(std::abs(last - std::complex(slice.at("h8_re").at(particle), slice.at("h8_im").at(particle))),
            1e-12);
  // What is left after three periods is a tail of about 1e-8.
  const double phase = -orbit.azimuthal_frequency() * series.at("t").back();
  EXPECT_LT(std::abs(last - value(mode.fields[7]) * std::polar(1.0, phase)), 1e-6);
}

TEST(EccentricTime, WhatIsNotBuiltIsRefused) {
  for (const Settings& settings : {Settings{.damp_zero_modes = false}, Settings{.damp_constraints = false},
                                   Settings{.tmax = 1e6}, Settings{.radii = {1e4}}})
    EXPECT_THROW(evolve_on(7, 0.2, 2, 2, settings), InvalidSetting);
}

TEST(EccentricTime, AnOrbitBeyondReachEndsAtOnceWithBarsThatHoldTheTruth) {
  ThreadExecutor executor(1);
  const Geodesic wide = Geodesic::eccentric(200, 0.1);
  const SelfForce<> unknown = compute(wide, {}, executor),
                    truth = compute(wide, {.domain = Domain::frequency, .tolerance = 1e-3}, executor);
  EXPECT_FALSE(unknown.tolerance_met);
  EXPECT_NE(unknown.notes.back().find("domain = frequency"), std::string::npos);
  for (const auto member : {&PhaseForce::H, &PhaseForce::F_t, &PhaseForce::F_r, &PhaseForce::F_phi}) {
    const Estimate<> guess = unknown.along_orbit.value().phases[3].*member;
    EXPECT_LT(std::abs(guess.value - (truth.along_orbit.value().phases[3].*member).value), guess.error());
  }
  EXPECT_FALSE(evolve_on(10, 0.99, 2, 2, {}).tolerance_met);
  EXPECT_EQ(plan(Geodesic::eccentric(10, 0.9), {}).cpu_seconds, 0);
  EXPECT_GT(plan(Geodesic::eccentric(10, 0.9), {.lmax = 4}).cpu_seconds, 0);
}

}  // namespace
}  // namespace selfforce::solver1d::testing
