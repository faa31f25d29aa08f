#include <selfforce/analytic/monopole.hpp>

#include "property.hpp"
#include "support.hpp"

namespace selfforce::solver1d::testing {
namespace {

using selfforce::testing::check_property, selfforce::testing::draw_integer,
    selfforce::testing::draw_logarithmic;

TEST(FrequencyDomain, FieldsMatchTheReferenceTable) {
  for (const double r0 : {6, 7, 10}) {
    for (int l = 0; l <= 4; ++l) {
      // A few hundred times the round-off of a double.
      for (int m = 0; m <= l; ++m)
        expect_reference_fields(r0, l, m, solve(r0, l, m, frequency_domain).fields, 1e-12);
    }
  }
}

TEST(FrequencyDomain, EveryModeIsInLorenzGaugeAndBalancesItsFluxes) {
  check_property([] {
    const double r0 = draw_logarithmic(3.2, 200);
    const int l = draw_integer(0, 40), m = draw_integer(-l, l);
    const Mode<> mode = solve(r0, l, m, frequency_domain);
    // The gauge condition is not imposed: it holds only if the source is conserved. The limit is round-off.
    RC_ASSERT(mode.constraint_violation < 1e-12);
    const Estimate<> flux =
        mode.flux_infinity.value_or(Estimate<>{}) + mode.flux_horizon.value_or(Estimate<>{});
    RC_ASSERT(agree(mode.F_t, CircularOrbit<>(r0).ut() * flux));
  });
}

TEST(FrequencyDomain, NegativeMGivesTheRealPerturbation) {
  for (const auto& [l, m] : {std::pair{2, 2}, {2, 1}, {3, 3}}) {
    const Mode<> plus = solve(8, l, m, frequency_domain), minus = solve(8, l, -m, frequency_domain);
    for (std::size_t i = 0; i < plus.fields.size(); ++i) {
      // Y_(l,-m) = (-1)^m conj(Y_lm).
      EXPECT_EQ(value(minus.fields[i]), std::pow(-1, m) * conj(value(plus.fields[i])));
    }
  }
}

TEST(FrequencyDomain, EachMonopoleIsItsClosedFormAtEveryRadius) {
  const CircularOrbit<> orbit(8.5);
  Settings settings = frequency_domain;
  settings.radii = {30, 2.5, 8.5, 5, 9};
  for (const Monopole choice : {Monopole::lorenz, Monopole::berndtson, Monopole::flat}) {
    settings.monopole = choice;
    const Mode<> mode = solve(orbit.radius(), 0, 0, settings);
    for (std::size_t k = 0; k < settings.radii.size(); ++k) {
      const analytic::Point<double> x{0, settings.radii[k], 1, 0};
      const Multipole<double> exact = analytic::monopole_amplitudes(
          analytic::to_u(x, analytic::static_monopole(orbit, choice, analytic::side_of(orbit, x[1]), x)));
      // The closed form cancels two digits at r = 30.
      for (std::size_t i = 0; i < exact.size(); ++i)
        EXPECT_NEAR(mode.fields_at_radii[k][i].re, exact[i], 1e-11);
    }
  }
}

TEST(FrequencyDomain, TheDistantFieldIsAnOutgoingWaveThatCarriesTheFlux) {
  const double r0 = 7, omega = 2 * CircularOrbit<>(r0).frequency();
  Settings settings = frequency_domain;
  settings.radii = {1e8, 1e8 + 10};
  const Mode<> mode = solve(r0, 2, 2, settings);
  const std::complex<double> near = value(mode.fields_at_radii[0][6]),
                             far = value(mode.fields_at_radii[1][6]);
  // Both hold up to terms in 1/(omega r).
  EXPECT_NEAR(std::arg(far / near), omega * 10, 1e-6);
  const double flux = 2 * std::norm(omega * far) / (64 * pi<double>() * 24);
  EXPECT_NEAR(flux / mode.flux_infinity.value_or(Estimate<>{}).value, 1, 1e-6);
}

TEST(ModeSum, HoldsNineDigitsInDoublePrecision) {
  // At r0 = 6 round-off stalls the tail, and the guard digits must take over.
  for (const double r0 : {6, 10, 50}) {
    const SelfForce<> result = total(r0, {.domain = Domain::frequency, .tolerance = 1e-9});
    EXPECT_TRUE(result.tolerance_met);
    EXPECT_LE(relative_error(result), 1e-9);
    expect_reference_inside_bars(r0, result);
  }
}

TEST(ModeSum, BarsHoldWithAnyNumberOfModes) {
  for (const double r0 : {4, 7, 20}) {
    for (const int lmax : {2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 21}) {
      SCOPED_TRACE(lmax);
      expect_reference_inside_bars(r0, total(r0, {.domain = Domain::frequency, .lmax = lmax}));
    }
  }
}

TEST(ModeSum, BarsHoldNearTheLightRing) {
  const SelfForce<> few = total(3.1, frequency_domain),
                    many = total(3.1, {.domain = Domain::frequency, .lmax = 50});
  EXPECT_FALSE(few.tolerance_met);
  EXPECT_TRUE(agree(few, many));
}

TEST(ModeSum, RegularisedModesFallAsTheInverseSquareOfL) {
  const SelfForce<> result = total(10, {.domain = Domain::frequency, .lmax = 24});
  const auto &low = result.modes.at(12), &high = result.modes.at(24);
  const double scale = std::log(24.5 / 12.5);
  // The next term changes the exponent by about 10/l^2. A wrong regularisation parameter would make it 0.
  EXPECT_NEAR(std::log(low.H.value / high.H.value) / scale, 2, 0.1);
  EXPECT_NEAR(std::log(low.F_r.value / high.F_r.value) / scale, 2, 0.1);
}

TEST(ModeSum, TheRedshiftDoesNotDependOnTheMonopole) {
  const auto with = [](Monopole choice) {
    return total(9, {.domain = Domain::frequency, .monopole = choice, .lmax = 8});
  };
  const SelfForce<> lorenz = with(Monopole::lorenz);
  for (const Monopole choice : {Monopole::berndtson, Monopole::flat}) {
    const SelfForce<> other = with(choice);
    EXPECT_NEAR(other.redshift.value, lorenz.redshift.value, 1e-14);
    EXPECT_GT(other.H.value - lorenz.H.value, 0.1);
  }
}

}  // namespace
}  // namespace selfforce::solver1d::testing
