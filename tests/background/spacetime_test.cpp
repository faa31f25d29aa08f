#include <limits>

#include <selfforce/background/geometry.hpp>
#include <selfforce/background/orbit.hpp>
#include <selfforce/background/precision.hpp>
#include <selfforce/background/stencil.hpp>

#include "property.hpp"

namespace selfforce {
namespace {

using testing::check_property, testing::draw_integer, testing::draw_logarithmic, testing::draw_uniform;
using Real = Digits50;

constexpr double epsilon = std::numeric_limits<double>::epsilon();

double relative_gap(const Real& a, const Real& b) { return static_cast<double>(abs(a / b - 1)); }

TEST(Tortoise, InverseUndoesItIn50Digits) {
  for (const char* text : {"2.000000000000000000001", "2.5", "4", "7.1", "1e6"}) {
    const Real r(text);
    const RadialPoint<Real> point = from_tortoise(tortoise(r));
    EXPECT_LT(relative_gap(point.r, r), 1e-48);
    EXPECT_LT(relative_gap(point.f, metric_f(r)),
              1e-47);  // f inherits the rounding of r_*, which reaches 100
  }
}

TEST(Tortoise, SlopeIsOneOverF) {
  const Real h = 1e-15;  // the centred difference is then good to h^2
  for (const Real r : {2.125, 3.0, 900.0}) {
    EXPECT_LT(relative_gap((tortoise<Real>(r + h) - tortoise<Real>(r - h)) / (2 * h), 1 / metric_f(r)),
              1e-28);
  }
}

TEST(Tortoise, InverseKeepsItsDigitsFromDeepInsideTheThroatToFarAway) {
  check_property([] {
    const double r_star = draw_integer(0, 1) == 0 ? draw_uniform(-1000, 50) : draw_logarithmic(1, 1e15);
    const RadialPoint<double> point = from_tortoise(r_star);
    // r - 2 = r f, so the definition can be checked even where r itself has rounded to 2.
    const Real height = Real(point.r) * point.f;
    const Real back = 2 + height + 2 * log(height / 2);
    RC_ASSERT(static_cast<double>(abs(back - r_star)) < 40 * epsilon * (4 + std::abs(r_star)));
    RC_ASSERT(std::abs(point.f - metric_f(point.r)) < 4 * epsilon);
  });
}

TEST(Orbit, IsAUnitTimelikeGeodesic) {
  check_property([] {
    const CircularOrbit<Real> orbit(3 + Real(draw_logarithmic(1e-6, 1e6)));
    const Real r = orbit.radius(), f = orbit.f(), E = orbit.energy(), L = orbit.angular_momentum();
    // 50 digits, less the six that the normalisation cancels near the light ring.
    RC_ASSERT(relative_gap(E * E / f - L * L / (r * r), 1) < 1e-42);
    // The potential f (1 + L^2/r^2) is stationary.
    RC_ASSERT(relative_gap(L * L * (r - 3), r * r) < 1e-48);
    RC_ASSERT(relative_gap(orbit.ut() * f, E) < 1e-48);
    RC_ASSERT(relative_gap(orbit.frequency() * orbit.ut() * r * r, L) < 1e-48);
    RC_ASSERT(relative_gap(orbit.alpha() * r * f, E) < 1e-48);
  });
}

TEST(Orbit, DoublePrecisionLosesNothingNearTheLightRing) {
  check_property([] {
    const double r0 = 3 + draw_logarithmic(1e-12, 1e6);
    const CircularOrbit<> narrow(r0);
    const CircularOrbit<Real> wide(r0);
    RC_ASSERT(relative_gap(narrow.energy(), wide.energy()) < 3 * epsilon);
    RC_ASSERT(relative_gap(narrow.angular_momentum(), wide.angular_momentum()) < 3 * epsilon);
    RC_ASSERT(relative_gap(narrow.ut(), wide.ut()) < 3 * epsilon);
  });
}

TEST(Orbit, EnergyIsLeastAtTheLastStableOrbit) {
  const auto energy = [](const char* r0) { return CircularOrbit<Quad>(Quad(r0)).energy(); };
  EXPECT_TRUE(energy("6") < energy("5.9999999999"));  // the difference, 5e-23, is beyond a double
  EXPECT_TRUE(energy("6") < energy("6.0000000001"));
}

TEST(Orbit, RefusesARadiusWithNoOrbitAndNamesTheSetting) {
  for (const double r0 : {3.0, 0.0, -7.0, std::nan(""), std::numeric_limits<double>::infinity()}) {
    try {
      CircularOrbit<>{r0};
      ADD_FAILURE() << r0;
    } catch (const InvalidSetting& error) {
      EXPECT_EQ(error.setting(), "r0");
      EXPECT_TRUE(std::string(error.what()).starts_with("r0 = " + to_text(r0) + ": "));
    }
  }
}

TEST(Stencil, IsExactForPolynomialsOnUnevenNodes) {
  const std::vector<Real> nodes{-1.5, -0.25, 0.125, 1, 3};
  const Real x = 0.75;
  const auto weights = stencil_weights(nodes, x, 2);
  for (int power = 0; power < 5; ++power) {
    Real exact = pow(x, power);
    for (int k = 0; k <= 2; ++k) {
      Real sum = 0;
      for (std::size_t j = 0; j < nodes.size(); ++j) sum += weights[k][j] * pow(nodes[j], power);
      EXPECT_LT(static_cast<double>(abs(sum - exact)), 1e-47);
      exact *= (power - k) / x;
    }
  }
}

TEST(Stencil, ConvergesAtItsOrder) {
  struct Case {
    int points, first, derivative, order;
  };
  // Symmetry gives a centred second derivative one order more than its points suggest.
  for (const Case& c :
       {Case{5, -2, 1, 4}, {5, -2, 2, 4}, {9, -4, 1, 8}, {9, -4, 2, 8}, {9, 0, 1, 8}, {9, 0, 2, 7}}) {
    const auto error = [&](const Real& h) {
      std::vector<Real> nodes;
      for (int j = 0; j < c.points; ++j) nodes.emplace_back((c.first + j) * h);
      const std::vector<Real> weights = stencil_weights(nodes, Real(0), c.derivative)[c.derivative];
      Real sum = 0;
      for (int j = 0; j < c.points; ++j) sum += weights[j] * exp(nodes[j]);
      return relative_gap(sum, 1);
    };
    // The next term moves the order by about 3h.
    EXPECT_NEAR(std::log2(error(Real(1) / 1000) / error(Real(1) / 2000)), c.order, 5e-3);
  }
}

}  // namespace
}  // namespace selfforce
