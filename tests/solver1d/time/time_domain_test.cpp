#include <algorithm>
#include <array>
#include <string>
#include <utility>
#include <vector>

#include "property.hpp"
#include "solver1d/support.hpp"

namespace selfforce::solver1d::testing {
namespace {

using selfforce::testing::check_property, selfforce::testing::draw_integer,
    selfforce::testing::draw_logarithmic;

const Table& worldline(const Mode<>& mode) { return mode.runs.back().tables.at("worldline"); }

/// The last entry of a column over the one half way.
double growth(const Mode<>& mode, const std::string& column) {
  const std::vector<double>& values = worldline(mode).at(column);
  return values.back() / values[values.size() / 2];
}

TEST(TimeDomain, FieldsMatchTheReferenceTableToTenDigits) {
  for (int l = 0; l <= 3; ++l) {
    for (int m = 0; m <= l; ++m)
      expect_reference_fields(7, l, m, solve(7, l, m, {.tolerance = 1e-10}).fields, 1e-10);
  }
}

// The tail of a sum to ten digits needs this. Solving each step for the whole change would leave 1e-13.
TEST(TimeDomain, RoundOffStaysInTheLastPlace) {
  for (const auto& [l, m] : {std::pair{2, 0}, {2, 2}, {3, 2}})
    expect_reference_fields(7, l, m, solve(7, l, m, {.tolerance = 1e-13}).fields, 3e-14);
}

TEST(TimeDomain, AgreesWithTheFrequencyDomainOnBothSidesOfTheOrbit) {
  check_property(
      [] {
        const double r0 = draw_logarithmic(4, 50);
        const int l = draw_integer(0, 6), m = draw_integer(-l, l);
        const std::vector<double> radii{2 + (r0 - 2) * draw_logarithmic(0.01, 1),
                                        r0 * draw_logarithmic(1, 100)};
        const Mode<> time = solve(r0, l, m, {.tolerance = 1e-5, .radii = radii});
        const Mode<> frequency = solve(r0, l, m, {.domain = Domain::frequency, .radii = radii});
        RC_ASSERT(time.tolerance_met);
        RC_ASSERT(agree(time, frequency));
        RC_ASSERT(agree(time.fields, frequency.fields));
        for (const int k : {0, 1}) RC_ASSERT(agree(time.fields_at_radii[k], frequency.fields_at_radii[k]));
      },
      12);
}

TEST(TimeDomain, BarsHoldInShortAndCoarseRuns) {
  check_property(
      [] {
        const double r0 = draw_logarithmic(4, 50);
        const int l = draw_integer(0, 8), m = draw_integer(-l, l);
        Settings starved{.resolutions = {draw_integer(4, 8)}};
        if (draw_integer(0, 2) > 0) starved.tmax = draw_logarithmic(10, 500);
        const Mode<> time = solve(r0, l, m, starved), frequency = solve(r0, l, m, frequency_domain);
        RC_ASSERT(agree(time, frequency));
        RC_ASSERT(agree(time.fields, frequency.fields));
      },
      60);
}

TEST(TimeDomain, BarsHoldBeforeTheWavesHaveArrived) {
  check_property(
      [] {
        const double r0 = 3 + draw_logarithmic(0.02, 300);
        const int l = draw_integer(0, 6), m = draw_integer(-l, l);
        const std::vector<double> radii{2 + draw_logarithmic(0.05, 1), r0 * draw_logarithmic(1, 100)};
        const double tmax = draw_logarithmic(1, 20 * r0);
        const Mode<> time = solve(r0, l, m, {.radii = radii, .tmax = tmax, .resolutions = {6}});
        const Mode<> frequency = solve(r0, l, m, {.domain = Domain::frequency, .radii = radii});
        RC_ASSERT(agree(time, frequency) && agree(time.fields, frequency.fields));
        for (const int k : {0, 1}) RC_ASSERT(agree(time.fields_at_radii[k], frequency.fields_at_radii[k]));
      },
      80);
}

// There round-off rules: the even dipole is near resonance, and the waves are weaker than the near field by
// many powers of r0.
TEST(TimeDomain, BarsHoldOnWideOrbits) {
  const auto holds = [](double r0, int l, int m) {
    const Mode<> time = solve(r0, l, m, {.resolutions = {14}}), frequency = solve(r0, l, m, frequency_domain);
    return agree(time, frequency) && agree(time.fields, frequency.fields);
  };
  for (const double r0 : {90, 670, 3660}) {
    for (const auto& [l, m] : {std::pair{1, 1}, {2, 1}, {2, 2}, {9, 3}})
      EXPECT_TRUE(holds(r0, l, m)) << "r0 = " << r0 << ", l = " << l << ", m = " << m;
  }
}

TEST(TimeDomain, BarsHoldFarOutWhereAStaticFieldHasLogarithms) {
  check_property(
      [] {
        const double r0 = draw_logarithmic(4, 50);
        const int l = std::max(0, draw_integer(-2, 2));
        const std::vector<double> radii{r0 * draw_logarithmic(10, 1e5)};
        const Mode<> time = solve(r0, l, 0, {.radii = radii});
        const Mode<> frequency = solve(r0, l, 0, {.domain = Domain::frequency, .radii = radii});
        RC_ASSERT(agree(time.fields_at_radii[0], frequency.fields_at_radii[0]));
      },
      12);
}

// Within an element the error changes sign with the degree. Some two runs of a long enough ladder share it.
TEST(TimeDomain, BarsHoldWithinAnElementAtEveryDegree) {
  const std::vector<double> radii{5.3, 10.7, 19, 26.4, 40};
  const Mode<> frequency = solve(22.2, 4, 1, {.domain = Domain::frequency, .radii = radii});
  for (int degree = 8; degree <= 18; ++degree) {
    const Mode<> time = solve(22.2, 4, 1, {.radii = radii, .resolutions = {degree}});
    for (std::size_t k = 0; k < radii.size(); ++k)
      EXPECT_TRUE(agree(time.fields_at_radii[k], frequency.fields_at_radii[k]))
          << degree << ", r = " << radii[k];
  }
}

TEST(TimeDomain, BarsHoldWhereTheMonopoleConvergesOnlyAsAPower) {
  for (const double r0 : {4.4, 5.1, 9.0}) {
    const Estimate<> truth = solve(r0, 0, 0, frequency_domain).F_r;
    for (const int degree : {8, 10, 12}) {
      const Estimate<> F_r = solve(r0, 0, 0, {.tolerance = 1e-12, .resolutions = {degree - 1, degree}}).F_r;
      EXPECT_LE(std::abs(F_r.value - truth.value), F_r.error() + truth.error()) << r0 << ", " << degree;
    }
  }
}

TEST(TimeDomain, BarsHoldWhileAStaticModeIsStillInItsTail) {
  for (const int l : {0, 2}) {
    const Mode<> steady = solve(7, l, 0, frequency_domain);
    for (const double tmax : {600, 1000, 2500, 5000}) {
      EXPECT_TRUE(agree(solve(7, l, 0, {.tmax = tmax, .resolutions = {7}}).fields, steady.fields)) << tmax;
    }
  }
}

TEST(TimeDomain, ConvergesExponentiallyWithTheDegree) {
  const Mode<> mode = solve(7, 3, 3, {.tolerance = 1e-9, .resolutions = {4, 6, 8, 10}});
  const double truth = solve(7, 3, 3, frequency_domain).F_r.value;
  for (std::size_t n = 1; n < mode.runs.size(); ++n) {
    // Polynomials converge as 4.5^-degree on these elements, and twice as fast on their edges: 400 for two
    // degrees.
    EXPECT_GT(std::abs((mode.runs[n - 1].F_r - truth) / (mode.runs[n].F_r - truth)), 100);
  }
}

TEST(TimeDomain, LowModesGrowLinearlyUnlessTheirZeroModesAreDamped) {
  for (const int l : {0, 1}) {
    Settings settings{.tmax = 1500, .resolutions = {8}};
    const Mode<> bounded = solve(7, l, l, settings);
    settings.damp_zero_modes = false;
    const Mode<> growing = solve(7, l, l, settings), steady = solve(7, l, l, frequency_domain);
    // Tails have fallen below 1e-3 by half way.
    EXPECT_NEAR(growth(bounded, "largest_field"), 1, 1e-3);
    // Equal times add equal amounts, but for the dipole's oscillation, which is 3% of each.
    const std::vector<double>& size = worldline(growing).at("largest_field");
    const std::size_t third = (size.size() - 1) / 3;
    EXPECT_NEAR((size[3 * third] - size[2 * third]) / (size[2 * third] - size[third]), 1, 0.1);
    EXPECT_GT(growing.largest_field, 30 * bounded.largest_field);
    for (const Mode<>* mode : {&bounded, &growing}) {
      EXPECT_TRUE(agree(mode->fields, steady.fields));
      EXPECT_LT(mode->fields[0].error, 1e-3);
    }
  }
}

TEST(TimeDomain, TheWorldlineSettlesOnTheSteadyOscillation) {
  const int m = -1;
  const Mode<> mode = solve(7, 2, m, {.tmax = 400, .resolutions = {10}, .slices = true});
  const Table& series = worldline(mode);
  const std::complex<double> last(series.at("h8_re").back(), series.at("h8_im").back());
  const double phase = -m * CircularOrbit<>(7).frequency() * series.at("t").back();
  // What is left at t = 400 is a tail of about 1e-8.
  EXPECT_LT(std::abs(last - value(mode.fields[7]) * std::polar(1.0, phase)), 1e-6);

  const Table& slice = mode.runs.back().tables.at("radial");
  const std::vector<double>& r = slice.at("r");
  EXPECT_TRUE(std::is_sorted(r.begin(), r.end()));
  const auto particle = std::lower_bound(r.begin(), r.end(), 7 - 1e-9) - r.begin();
  EXPECT_EQ(slice.at("h8_re").at(particle), last.real());
}

TEST(Vacuum, ConstraintViolationDecaysAndSoonerWithDamping) {
  Settings settings{.tmax = 100, .resolutions = {12}, .vacuum = true};
  const Mode<> damped = solve(7, 2, 2, settings);
  settings.damp_constraints = false;
  const Mode<> plain = solve(7, 2, 2, settings);
  const auto late = [](const Mode<>& mode) {
    const std::vector<double>& Z = worldline(mode).at("constraint");
    return *std::max_element(Z.begin() + static_cast<std::ptrdiff_t>(3 * Z.size() / 4), Z.end());
  };
  // The data violate the gauge at order 1. Damping gains about four digits by t = 75.
  EXPECT_LT(late(plain), 0.1);
  EXPECT_LT(late(damped), late(plain) / 100);
}

TEST(Vacuum, TheUndampedEquationsStayStable) {
  for (const int m : {1, 2}) {
    const Mode<> mode =
        solve(7, 2, m, {.tmax = 400, .resolutions = {12}, .damp_constraints = false, .vacuum = true});
    EXPECT_LT(growth(mode, "largest_field"), 0.6);  // the slowest tail, at infinity, falls as 1/t or faster
  }
}

TEST(Vacuum, ConvergesAtTheOrderOfItsTimeStep) {
  const Mode<> mode = solve(7, 2, 1, {.tmax = 30, .resolutions = {12, 18, 27}, .vacuum = true});
  const double ratio = (mode.runs[0].H - mode.runs[1].H) / (mode.runs[1].H - mode.runs[2].H);
  // A second-order step of degree^-2. Rounding the number of steps, and the spatial error, move it a little.
  EXPECT_NEAR(std::log(ratio) / std::log(1.5), 4, 0.2);
}

TEST(TimeDomain, TheSumHoldsItsToleranceInsideItsBars) {
  for (const double r0 : {8, 50}) {
    const SelfForce<> result = total(r0, {});
    EXPECT_LE(relative_error(result), default_tolerance);
    expect_reference_inside_bars(r0, result);
  }
}

TEST(TimeDomain, AStarvedSumLandsInsideItsBars) {
  expect_reference_inside_bars(4, total(4, {.lmax = 8, .resolutions = {5}}));
  expect_reference_inside_bars(7, total(7, {.lmax = 8, .tmax = 100, .resolutions = {7}}));
  expect_reference_inside_bars(20, total(20, {.lmax = 5, .tmax = 300, .resolutions = {4, 6}}));
}

}  // namespace
}  // namespace selfforce::solver1d::testing
