#include "kerr_catalogue.hpp"

#include <algorithm>
#include <cmath>

#include <boost/math/quadrature/gauss.hpp>

#include <selfforce/analytic/covariant.hpp>
#include <selfforce/analytic/kerr_modes.hpp>
#include <selfforce/background/text.hpp>

#include "lookup.hpp"

// Everything is evaluated in ingoing coordinates, in which it is regular on the horizon.

namespace selfforce::analytic {
namespace {

struct KerrEntry {
  Solution solution;
  Components<Jet<double>> (*h)(double a, const Point<Jet<double>>&);
};

const std::vector<KerrEntry>& kerr_entries() {
  const auto mass = [](double a, const Point<Jet<double>>& x) {
    return kerr_mass_mode({a, Chart::ingoing}, x);
  };
  static const std::vector<KerrEntry> all{
      {{"mass", "K: a larger black hole, which the choice of monopole adds", 0, false, false}, mass},
      {{"stationary", "N: the stationary gauge mode, which changes F_r", 0, false, true},
       kerr_stationary_mode},
      {{"translation", "T: a displaced black hole", 1, false, true}, kerr_translation}};
  return all;
}

/// The densities hold only m = 0 and 1, so two values of psi are exact.
Charges<double> kerr_charges(const KerrEntry& entry, Kerr hole, double r) {
  const auto integrand = [&](double theta) {
    const ChargeDensity density = kerr_charge_density(hole, r, theta);
    std::complex<double> sum;
    for (const double psi : {0.0, pi<double>()}) {
      const Point<Jet<double>> x = variables<double>({0, r, theta, psi});
      const Components<Jet<double>> u = to_u(hole, x, entry.h(hole.a, x));
      Components<double> d_r;
      for (int c = 0; c < component_count; ++c) d_r[c] = u[c].d[1];
      const Charges<double> here = density(values_of(u), {}, d_r);
      sum += std::complex(here.energy, here.angular_momentum) / 2.0;
    }
    return std::sin(theta) * sum;
  };
  using Rule = boost::math::quadrature::gauss<double, 30>;
  const std::complex<double> both = 2.0 * Rule::integrate(integrand, 0.0, pi<double>() / 2);
  return {both.real(), both.imag()};
}

Sample<double> kerr_sample(const KerrEntry& entry, double a, const Point<double>& at) {
  const Kerr hole{a, Chart::ingoing};
  const double r = at[1];
  const Point<double> point{at[0] + hole.tortoise(r), r, at[2], at[3] + a * hole.winding(r)};
  const Point<Jet<double>> x = variables(point);
  const Components<Jet<double>> h = entry.h(a, x), hbar = trace_reverse(hole, x, h);
  const Covariant<double> geometry(hole, point);
  // d/dr at fixed t and phi.
  const Point<double> leg{(r * r + a * a) / hole.Delta(r), 1, 0, a / hole.Delta(r)};
  const Components<double> outer = with_radial_leg(values_of(h), leg);
  return {.r = r,
          .h = outer,
          .u = to_u(Kerr{a}, at, outer),
          .trace = trace(hole, x, h).value,
          .charges = kerr_charges(entry, hole, r),
          .field_equation_residual = largest_of(geometry.wave_operator(hbar)) / 2,
          .gauge_violation = largest_of(geometry.constraints(hbar))};
}

/// The largest h_ab/(w_a w_b), at an angle where no component vanishes by symmetry.
double scaled_size(const KerrEntry& entry, Kerr hole, double r) {
  const Point<double> x{0, r, 1, 1};
  Components<double> h = values_of(entry.h(hole.a, variables(x)));
  const Components<double> w = weights(hole, x);
  for (int c = 0; c < component_count; ++c) h[c] /= w[c] * r;
  return largest_of(h);
}

}  // namespace

std::vector<Solution> kerr_solutions() { return solutions_of(kerr_entries()); }

Tabulation<double> kerr_table(std::string_view name, const Geodesic& orbit, TableSettings<double> settings) {
  // Further out, round-off would leave the charges fewer than six digits.
  constexpr double farthest = 1000, z = 1e3;
  const KerrEntry& entry = find_entry(kerr_entries(), name);
  const Kerr hole{orbit.spin(), Chart::ingoing};
  const double horizon = hole.horizon(), r0 = std::min(orbit.periastron(), farthest / 10);
  if (settings.radii.empty()) settings.radii = {2.25, r0, 2 * r0, 10 * r0};
  check_time_and_angles(settings.t, settings.theta, settings.phi);

  Tabulation<double> table{entry.solution, settings.t, settings.theta, settings.phi};
  for (const double r : settings.radii) {
    if (!(r > horizon && r <= farthest)) {
      throw InvalidSetting("radii", r,
                           "with a spin, choose radii outside the horizon, r > " + to_text(horizon) +
                               ", up to the limit of " + to_text(farthest));
    }
    table.samples.push_back(kerr_sample(entry, hole.a, {settings.t, r, settings.theta, settings.phi}));
  }
  const auto size = [&](double r) { return scaled_size(entry, hole, r); };
  table.at_horizon = growth_from(z, size(horizon + 1 / (z * z)) / size(horizon + 1 / z));
  table.at_infinity = growth_from(z, size(z * z) / size(z));
  return table;
}

}  // namespace selfforce::analytic
