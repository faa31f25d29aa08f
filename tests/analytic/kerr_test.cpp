#include <cmath>
#include <complex>

#include <gtest/gtest.h>

#include <selfforce/analytic/catalogue.hpp>
#include <selfforce/analytic/charges.hpp>
#include <selfforce/analytic/covariant.hpp>
#include <selfforce/analytic/kerr_modes.hpp>

namespace selfforce::analytic {
namespace {

template <class T>
void expect_vacuum_in_lorenz_gauge(Kerr hole, const Point<T>& x, const Components<Jet<T>>& h) {
  const Components<Jet<T>> hbar = trace_reverse(hole, variables(x), h);
  const Covariant<T> geometry(hole, x);
  // The terms that cancel are of order 100, and have been differentiated three times.
  EXPECT_GT(std::abs(hbar[component::thth].value), 0.1);
  for (const T& term : geometry.wave_operator(hbar)) EXPECT_LT(std::abs(term), 1e-11);
  for (const T& Z : geometry.constraints(hbar)) EXPECT_LT(std::abs(Z), 1e-11);
}

TEST(KerrModes, SolveTheLorenzGaugeEquations) {
  for (const double a : {0.83, -0.4}) {
    const Point<double> x{0.3, 2.7, 0.9, 0.4};
    const Kerr ingoing{a, Chart::ingoing};
    expect_vacuum_in_lorenz_gauge(ingoing, x, kerr_stationary_mode(a, variables(x)));
    for (const Kerr hole : {Kerr{a}, ingoing})
      expect_vacuum_in_lorenz_gauge(hole, x, kerr_mass_mode(hole, variables(x)));
    expect_vacuum_in_lorenz_gauge(ingoing, x, kerr_translation(a, variables(x)));
  }
}

Charges<Estimate<>> charges_of(double a, double r,
                               const std::function<Components<double>(Point<double>)>& h) {
  const auto u = [&](double radius, double theta) {
    const Point<double> x{0, radius, theta, 0};
    const Components<double> real = to_u(Kerr{a}, x, h(x));
    Components<std::complex<double>> complex;
    std::copy(real.begin(), real.end(), complex.begin());
    return complex;
  };
  return measure_charges(u, r, {.spin = a});
}

TEST(KerrCharges, AreThoseOfTheNeighbouringBlackHole) {
  // Changing a at fixed M changes J = a M alone. The centred difference is good to 1e-10.
  constexpr double a = 0.7, step = 1e-5;
  const auto spun = charges_of(a, 3.3, [](const Point<double>& x) {
    Components<double> h = Kerr{a + step}(x);
    for (int c = 0; c < component_count; ++c) h[c] = (h[c] - Kerr{a - step}(x)[c]) / (2 * step);
    return h;
  });
  EXPECT_NEAR(spun.energy.value, 0, 1e-7);
  EXPECT_NEAR(spun.angular_momentum.value, 1, 1e-7);

  // Scaling the metric by 1 + 2 epsilon scales M by 1 + epsilon, and J by its square.
  const auto scaled = charges_of(a, 5.1, [](const Point<double>& x) { return kerr_mass_mode(Kerr{a}, x); });
  EXPECT_NEAR(scaled.energy.value, 1, 1e-10);
  EXPECT_NEAR(scaled.angular_momentum.value, 2 * a, 1e-10);
}

TEST(KerrCatalogue, HasTheChargesAndGrowthOfEachMode) {
  const Geodesic orbit = Geodesic::kerr(0.7, 5);
  for (const Solution& solution : solutions(orbit)) {
    SCOPED_TRACE(solution.name);
    const Tabulation<double> table = tabulate(solution.name, orbit);
    const double mass = solution.pure_gauge ? 0 : 1;
    for (const Sample<double>& sample : table.samples) {
      // Round-off, which the charges weight by up to r^3.
      EXPECT_NEAR(sample.charges.energy, mass, 1e-10);
      EXPECT_NEAR(sample.charges.angular_momentum, 2 * 0.7 * mass, 1e-10);
      EXPECT_LT(std::max(sample.field_equation_residual, sample.gauge_violation), 1e-11);
    }
    EXPECT_TRUE(table.at_horizon.bounded());
    EXPECT_EQ(table.at_infinity.decays(), solution.pure_gauge);
  }
  EXPECT_THROW(tabulate("berndtson", orbit), InvalidSetting);
  EXPECT_THROW(tabulate("mass", orbit, {.radii = {1.7}}), InvalidSetting);
}

TEST(KerrCatalogue, TendsToSchwarzschildsInBoyerLindquistCoordinates) {
  const TableSettings<double> at{.radii = {4.2}, .theta = 0.8, .phi = 0.3};
  const auto h = [&](const char* name, double a) {
    return tabulate(name, Geodesic::kerr(a, 7), at).samples[0].h;
  };
  const Components<double> mass = h("mass", 1e-13), A = h("A", 0), B = h("B", 0);
  const Components<double> translation = h("translation", 1e-13), psi1 = h("psi1", 0);
  for (int c = 0; c < component_count; ++c) {
    // The differences are of order a times the terms, which are up to r^2.
    EXPECT_NEAR(mass[c], 2 * A[c] - B[c], 1e-11);
    EXPECT_NEAR(translation[c] / translation[0], psi1[c] / psi1[0], 1e-9);
  }
}

TEST(KerrMonopoles, ShiftTheForceAsTheirFieldsDo) {
  const Geodesic orbit = Geodesic::kerr(-0.6, 8.3);
  const Point<double> u = orbit.at(0).velocity;
  for (const Monopole choice : {Monopole::lorenz, Monopole::flat}) {
    // On a circle F_r is the slope of H = h_ab u^a u^b/2, at fixed u^a.
    const auto h = kerr_monopole_correction(orbit, choice, variables<double>({0, 8.3, pi<double>() / 2, 0}));
    const Jet<double> H = (h[component::tt] * (u[0] * u[0]) + h[component::phph] * (u[3] * u[3])) / 2 +
                          h[component::tph] * (u[0] * u[3]);
    EXPECT_NEAR(kerr_monopole_shift(orbit, choice).H, H.value, 1e-14);
    EXPECT_NEAR(kerr_monopole_shift(orbit, choice).F_r, H.d[1], 1e-14);
  }
}

TEST(KerrMonopoles, ReduceToSchwarzschilds) {
  const CircularOrbit<> circle(7.3);
  const Geodesic slow = Geodesic::kerr(1e-13, 7.3);
  const Point<double> x{0, 4.2, 0.8, 0};
  // Every difference is of order a times the terms, which are up to r^2.
  for (const Monopole choice : {Monopole::lorenz, Monopole::berndtson, Monopole::flat}) {
    EXPECT_NEAR(kerr_monopole_shift(slow, choice).H, monopole_shift(circle, choice).H, 1e-13);
    EXPECT_NEAR(kerr_monopole_shift(slow, choice).F_r, monopole_shift(circle, choice).F_r, 1e-13);
    for (int c = 0; c < component_count; ++c)
      EXPECT_NEAR(kerr_monopole_correction(slow, choice, x)[c], monopole_correction(circle, choice, x)[c],
                  1e-12);
  }
}

}  // namespace
}  // namespace selfforce::analytic
