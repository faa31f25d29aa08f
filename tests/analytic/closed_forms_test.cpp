#include <algorithm>

#include <gtest/gtest.h>

#include <selfforce/analytic/covariant.hpp>
#include <selfforce/analytic/dipole.hpp>
#include <selfforce/analytic/monopole.hpp>
#include <selfforce/analytic/zero_modes.hpp>
#include <selfforce/background/precision.hpp>
#include <selfforce/reference/tables.hpp>

namespace selfforce::analytic {
namespace {

using namespace component;
using Real = Digits50;
using J = Jet<Real>;

/// 50 digits, less the few that the formulas cancel at these radii.
constexpr double rounding = 1e-44;

double gap(const Real& a, const Real& b) { return static_cast<double>(abs(a - b)); }

CircularOrbit<Real> orbit_at(const char* r0) { return CircularOrbit<Real>(Real(r0)); }

Point<J> at_particle(const CircularOrbit<Real>& orbit) {
  return variables<Real>({0, orbit.radius(), pi<Real>() / 2, 0});
}

TEST(Monopole, IsContinuousAndJumpsAsTheStressEnergyDemands) {
  for (const char* r0 : {"3.2", "7.1", "50"}) {
    const CircularOrbit<Real> orbit = orbit_at(r0);
    const Point<J> x = at_particle(orbit);
    // box hbar_ab = -16 pi T_ab, with T_ab = u_a u_b delta(r - r0)/(4 pi r0^2 u^t) averaged over the sphere.
    const Real scale = -4 / (orbit.radius() * orbit.ut());
    const Real tangential = orbit.angular_momentum() / orbit.radius();
    Components<Real> jump{};
    jump[tt] = scale * orbit.energy() * orbit.energy();
    jump[thth] = jump[phph] = scale * tangential * tangential / 2;
    for (const Monopole choice : {Monopole::lorenz, Monopole::berndtson, Monopole::flat}) {
      const Components<J> in = to_u(x, static_monopole(orbit, choice, Side::inside, x));
      const Components<J> out = to_u(x, static_monopole(orbit, choice, Side::outside, x));
      for (int c = 0; c < component_count; ++c) {
        EXPECT_LT(gap(in[c].value, out[c].value), rounding);
        EXPECT_LT(gap(orbit.f() * (out[c].d[1] - in[c].d[1]), jump[c]), rounding);
        EXPECT_LT(gap(monopole_jump(orbit)[c], jump[c]), rounding);
      }
    }
  }
}

TEST(Monopole, PhysicalSolutionTendsToMinusTwoAlphaInTtAlone) {
  const CircularOrbit<Real> orbit = orbit_at("7.1");
  const Real r = 1e20;
  const Components<Real> h = static_monopole(orbit, Monopole::lorenz, Side::outside, Point<Real>{0, r, 1, 0});
  EXPECT_LT(gap(h[tt], -2 * orbit.alpha()), 1e-19);  // the next terms are about 2/r
  EXPECT_LT(gap(h[rr], 0), 1e-19);
  EXPECT_LT(gap(h[thth] / (r * r), 0), 1e-19);
}

TEST(Monopole, ShiftIsTheCorrectionContractedWithTheFourVelocity) {
  const CircularOrbit<Real> orbit = orbit_at("4.3");
  const Real ut = orbit.ut(), uph = ut * orbit.frequency();
  for (const Monopole choice : {Monopole::lorenz, Monopole::berndtson, Monopole::flat}) {
    const Components<J> h = monopole_correction(orbit, choice, at_particle(orbit));
    const J H = (ut * ut * h[tt] + uph * uph * h[phph]) / 2;
    EXPECT_LT(gap(monopole_shift(orbit, choice).H, H.value), rounding);
    EXPECT_LT(gap(monopole_shift(orbit, choice).F_r, H.d[1]), rounding);
  }
}

TEST(Monopole, RedshiftIsTheTabulatedOneForEveryChoice) {
  for (const reference::Row& row : reference::table("totals")) {
    const CircularOrbit<Real> orbit(row["r0"]);
    for (const Monopole choice : {Monopole::lorenz, Monopole::berndtson, Monopole::flat}) {
      const Real H =
          row.as<Real>("H") - monopole_shift(orbit, Monopole::lorenz).H + monopole_shift(orbit, choice).H;
      EXPECT_LT(gap(redshift(orbit, choice, {H}).value, row.as<Real>("redshift")),
                1e-20);  // the table's digits
    }
  }
}

TEST(SourcedSolutions, MatchTheTabulatedOnes) {
  for (const reference::Row& row : reference::table("formulas/low_multipoles", {{"r0", 7}})) {
    const CircularOrbit<Real> orbit(row["r0"]);
    const Side side = row.text("side") == "in" ? Side::inside : Side::outside;
    const Point<J> x = variables<Real>({0, row["r"], row["theta"], 0});
    const std::string& name = row.text("solution");
    const Components<J> h =
        name == "odd_dipole"
            ? odd_dipole(orbit, OddDipole::zerilli, side, x)
            : static_monopole(orbit, name == "physical" ? Monopole::lorenz : Monopole::berndtson, side, x);
    const auto c = std::ranges::find(component_names, row.text("comp")) - component_names.begin();
    const J u = to_u(x, h)[c];
    // The table has 30 digits, and entries up to 1e3.
    EXPECT_LT(gap(h[c].value, row.as<Real>("h")), 1e-26) << name;
    EXPECT_LT(gap(u.value, row.as<Real>("u")), 1e-26) << name;
    EXPECT_LT(gap(metric_f(x[1].value) * u.d[1], row.as<Real>("du_drs")), 1e-26) << name;
  }
}

TEST(SourcedSolutions, AmplitudesMatchTheFrequencyDomainTable) {
  for (const reference::Row& row : reference::table("lm_fields", {{"m", 0}})) {
    if (row["l"] > 1) continue;
    const CircularOrbit<Real> orbit(row["r0"]);
    const Point<Real> x{0, orbit.radius(), 1, 0};
    const Multipole<Real> h =
        row["l"] == 0
            ? monopole_amplitudes(to_u(x, static_monopole(orbit, Monopole::lorenz, Side::inside, x)))
            : odd_dipole_amplitudes(orbit, OddDipole::zerilli, Side::inside, x[1]);
    EXPECT_LT(gap(h[row.integer("i") - 1], row.as<Real>("re")), 1e-17);  // the table's digits
  }
}

TEST(Monopole, RegularFormIsTheSameSolutionAndKeepsItsDigitsAtBothEnds) {
  const CircularOrbit<Real> orbit = orbit_at("7.5");
  for (const double x : {1e-9, 0.01, 0.26, 0.5, 1 - 1e-9}) {
    const Point<Real> point{0, 2 / Real(x), 1, 0};
    const Side side = side_of(orbit, point[1]);
    const Multipole<Real> expected =
        to_regular(monopole_amplitudes(to_u(point, static_monopole(orbit, Monopole::berndtson, side, point))),
                   1 - Real(x));
    const Multipole<Real> wide = berndtson_regular(orbit, side, Real(x));
    const Multipole<double> narrow = berndtson_regular(CircularOrbit<>(7.5), side, x);
    for (int i = 0; i < 10; ++i) {
      EXPECT_LT(gap(wide[i], expected[i]), 1e-28);  // `expected` loses 18 digits at the ends
      EXPECT_LT(gap(narrow[i], wide[i]), 1e-13);
    }
  }
  // At infinity u_tt = 4 (E - alpha), the Newtonian potential of the mass outside.
  const Multipole<Real> w = berndtson_regular(orbit, Side::outside, Real(0));
  EXPECT_LT(gap((w[0] + w[2]) / (4 * sqrt(pi<Real>())), 4 * (orbit.energy() - orbit.alpha())), rounding);
}

constexpr std::array all_zero_modes{ZeroMode::stationary, ZeroMode::mass, ZeroMode::spin,
                                    ZeroMode::translation, ZeroMode::boost};

/// U_ab of a zero mode with m = 0, written out so that it can be differentiated in theta too.
Components<J> axisymmetric(ZeroMode mode, const Point<J>& y) {
  const J x = 2 / y[1], f = 1 - x;
  const Multipole<J> w = zero_mode(mode, hyperboloidal_time(y[0], x), x);
  const int l = multipole_order(mode);
  const Real norm = sqrt((2 * l + 1) / (4 * pi<Real>()));
  const J Y = norm * (l == 0 ? J(1) : cos(y[2])), dY = norm * (l == 0 ? J(0) : -sin(y[2]));
  return {(w[0] + f * w[2]) * Y / 2,
          -(f * w[1] + w[2]) * Y / 2,
          w[3] * dY / 4,
          -w[7] * dY / 4,
          w[1] * Y,
          -w[4] * dY / 4,
          w[8] * dY / 4,
          w[5] * Y / 2,
          J(0),
          w[5] * Y / 2};
}

TEST(ZeroModes, SolveTheLorenzGaugeEquationsFromTheHorizonOutwards) {
  for (const ZeroMode mode : all_zero_modes) {
    for (const double r : {2.0, 2.5, 3.0, 40.0}) {
      SCOPED_TRACE("mode " + std::to_string(static_cast<int>(mode)) + ", r = " + to_text(r));
      const Point<Real> point{1.5, r, 0.75, 0};
      const Point<J> y = variables(point);
      Components<J> hbar = axisymmetric(mode, y);
      const Components<J> w = weights(Chart::ingoing, y);
      const Components<std::complex<double>> U =
          zero_mode_components(mode, 0, hyperboloidal_time(1.5, 2 / r), 2 / r, 0.75);
      for (int c = 0; c < component_count; ++c) {
        EXPECT_LT(std::abs(U[c] - static_cast<double>(hbar[c].value)), 1e-14);
        hbar[c] *= w[c];
      }
      const Covariant<Real> geometry(Chart::ingoing, point);
      for (const Real& residual : geometry.wave_operator(hbar)) EXPECT_LT(gap(residual, 0), rounding);
      for (const Real& residual : geometry.constraints(hbar)) EXPECT_LT(gap(residual, 0), rounding);
    }
  }
}

TEST(ZeroModes, AreContinuousAtInfinityAndGrowAlongTheirPartners) {
  for (int i = 0; i < 10; ++i) {
    for (const ZeroMode mode : all_zero_modes) {
      EXPECT_NEAR(zero_mode(mode, 3.0, 0.0)[i], zero_mode(mode, 3.0, 1e-12)[i], 1e-9);  // x ln(x) terms
    }
    EXPECT_NEAR(zero_mode(ZeroMode::mass, 1.0, 0.3)[i] - zero_mode(ZeroMode::mass, 0.0, 0.3)[i],
                zero_mode(ZeroMode::stationary, 0.0, 0.3)[i], 1e-14);
    EXPECT_NEAR(zero_mode(ZeroMode::boost, 1.0, 0.3)[i] - zero_mode(ZeroMode::boost, 0.0, 0.3)[i],
                zero_mode(ZeroMode::translation, 0.0, 0.3)[i], 1e-14);
  }
}

TEST(ZeroModes, BoostIsThePapersGrowingDipoleUpToATranslation) {
  // With Y = sin(theta) cos(phi) on the equator at phi = 0, u_thth = w6/2 and u_tr = (w1 - f^2 w2)/2.
  const auto offset = [](const Real& t, const Real& r) -> Real {
    const Point<Real> point{t, r, pi<Real>() / 2, 0};
    const Components<Real> u = to_u(point, dipole_growing(point));
    const Real x = 2 / r;
    const Multipole<Real> h =
        from_regular(zero_mode(ZeroMode::boost, hyperboloidal_time<Real>(t + tortoise(r), x), x), 1 - x);
    EXPECT_LT(gap(u[tr], -h[1]), rounding);
    return (u[thth] + h[5]) / x;  // a multiple of T, whose w6 is x
  };
  EXPECT_LT(gap(offset(1, 3), offset(40, 11)), rounding);
}

}  // namespace
}  // namespace selfforce::analytic
