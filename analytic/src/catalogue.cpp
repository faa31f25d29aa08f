#include <selfforce/analytic/catalogue.hpp>

#include <algorithm>
#include <functional>
#include <optional>

#include <selfforce/analytic/covariant.hpp>
#include <selfforce/analytic/dipole.hpp>
#include <selfforce/analytic/eccentric.hpp>
#include <selfforce/analytic/monopole.hpp>
#include <selfforce/analytic/variables.hpp>
#include <selfforce/background/precision.hpp>

#include "kerr_catalogue.hpp"
#include "lookup.hpp"

namespace selfforce::analytic {
namespace {

using Wide = boost::multiprecision::cpp_bin_float_100;
using J = Jet<Wide>;

/// An eccentric orbit has a `mean`, and its `circle` is at apastron, where the outer branch begins.
struct Orbit {
  CircularOrbit<Wide> circle;
  std::optional<MeanSource<Wide>> mean{};
};

using Formula = std::function<Components<J>(const Orbit&, const Point<J>&)>;
using GaugeVector = Point<J> (*)(const Point<J>&);

struct Entry {
  Solution solution;
  Formula h;
  GaugeVector xi = nullptr;
};

Entry vacuum(const char* name, int l, Components<J> (*h)(const Point<J>&), GaugeVector xi,
             const char* description, bool lorenz_gauge = true) {
  return {{name, description, l, false, xi != nullptr, lorenz_gauge},
          [h](const Orbit&, const Point<J>& x) { return h(x); },
          xi};
}

Entry sourced(const char* name, Monopole choice, const char* description) {
  return {{name, description, 0, true, false, choice != Monopole::flat},
          [choice](const Orbit& orbit, const Point<J>& x) {
            const Side side = side_of(orbit.circle, x[1]);
            return orbit.mean ? mean_monopole(*orbit.mean, choice, side, x)
                              : static_monopole(orbit.circle, choice, side, x);
          }};
}

Entry sourced(const char* name, OddDipole gauge, const char* description) {
  return {{name, description, 1, true, false, true}, [gauge](const Orbit& orbit, const Point<J>& x) {
            const Side side = side_of(orbit.circle, x[1]);
            return orbit.mean ? mean_odd_dipole(*orbit.mean, gauge, side, x)
                              : odd_dipole(orbit.circle, gauge, side, x);
          }};
}

const std::vector<Entry>& entries() {
  static const std::vector<Entry> all{
      sourced("lorenz", Monopole::lorenz, "the particle's static monopole, with the right mass"),
      sourced("berndtson", Monopole::berndtson, "its asymptotically flat monopole, with a shifted mass"),
      sourced("flat", Monopole::flat, "its asymptotically flat monopole, outside the Lorenz gauge"),
      vacuum("A", 0, monopole_A<J>, nullptr, "static monopole: the metric itself"),
      vacuum("B", 0, monopole_B<J>, xi_B<J>, "static scalar gauge mode with constant trace"),
      vacuum("C", 0, monopole_C<J>, xi_C<J>, "static traceless scalar gauge mode"),
      vacuum("D", 0, monopole_D<J>, xi_D<J>, "static gauge mode that rescales time"),
      vacuum("time-rescaling", 0, time_rescaling<J>, xi_time_rescaling<J>,
             "static transformation from lorenz to flat, per unit alpha", false),
      vacuum("ingoing-time-rescaling", 0, ingoing_time_rescaling<J>, xi_ingoing_time_rescaling<J>,
             "its horizon-regular, non-static counterpart", false),
      vacuum("nonstatic", 0, monopole_nonstatic<J>, xi_nonstatic<J>, "stationary gauge mode with h_tr"),
      vacuum("growing-scalar", 0, monopole_growing_scalar<J>, xi_growing_scalar<J>,
             "scalar gauge mode that grows as t C"),
      vacuum("linear", 0, monopole_linear<J>, xi_linear<J>, "the gauge mode behind the growth of m = 0"),
      sourced("odd-dipole", OddDipole::zerilli, "the particle's angular momentum, in Zerilli's gauge"),
      sourced("odd-dipole-regular", OddDipole::regular, "the same, as a time evolution gives it"),
      vacuum("rotation", 1, dipole_rotation<J>, xi_rotation<J>, "odd dipole: rigidly rotating coordinates"),
      vacuum("spin", 1, dipole_spin<J>, nullptr, "odd dipole: Kerr to first order"),
      vacuum("twist", 1, dipole_twist<J>, xi_twist<J>, "odd dipole that makes those two horizon-regular"),
      vacuum("psi1", 1, dipole_psi_1<J>, xi_psi_1<J>, "even dipole of psi_1: a displaced black hole"),
      vacuum("psi2", 1, dipole_psi_2<J>, xi_psi_2<J>, "even dipole of psi_2"),
      vacuum("growing-dipole", 1, dipole_growing<J>, xi_growing<J>,
             "the gauge mode behind the growth of m = 1"),
  };
  return all;
}

/// For l < 2 the densities are quadratic in cos(theta) and hold only m = 0 and 1, so four points are exact.
Charges<Wide> charges(const Entry& entry, const Orbit& orbit, const Wide& t, const Wide& r) {
  const Wide node = acos(1 / sqrt(Wide(3))), half_turn = pi<Wide>();
  Charges<Wide> sum;
  for (const Wide& theta : {node, Wide(half_turn - node)}) {
    for (const Wide& phi : {Wide(0), half_turn}) {
      const Point<J> x = variables<Wide>({t, r, theta, phi});
      const Components<J> u = to_u(x, entry.h(orbit, x));
      Components<Wide> du;
      for (int c = 0; c < component_count; ++c) du[c] = metric_f(r) * u[c].d[1];
      const Charges<Wide> density = charge_density(r, theta, values_of(u), du, u[component::rph].d[0]);
      sum.energy += density.energy / 2;
      sum.angular_momentum += density.angular_momentum / 2;
    }
  }
  return sum;
}

Sample<Wide> sample(const Entry& entry, const Orbit& orbit, const Point<Wide>& point) {
  constexpr Chart chart = Chart::schwarzschild;
  const Point<J> x = variables(point);
  const Components<J> h = entry.h(orbit, x), hbar = trace_reverse(chart, x, h);
  Sample<Wide> s{point[1], values_of(h), values_of(to_u(x, h)), trace(chart, x, h).value,
                 charges(entry, orbit, point[0], point[1])};

  const Covariant<Wide> geometry(chart, point);
  Components<Wide> einstein = geometry.wave_operator(hbar);
  const Components<Wide> gauge_terms = geometry.gauge_terms(hbar);
  for (int c = 0; c < component_count; ++c) einstein[c] = (einstein[c] + gauge_terms[c]) / 2;
  s.field_equation_residual = static_cast<double>(largest_of(einstein));
  s.gauge_violation = static_cast<double>(largest_of(geometry.constraints(hbar)));
  if (entry.xi != nullptr) {
    Components<Wide> gap = pure_gauge(chart, point, entry.xi(x));
    for (int c = 0; c < component_count; ++c) gap[c] -= s.h[c];
    s.gauge_vector_residual = static_cast<double>(largest_of(gap));
  }
  return s;
}

Growth growth(const std::function<Wide(const Wide&)>& size) {
  const Wide z = 1e12;
  return growth_from(static_cast<double>(z), static_cast<double>(size(z * z) / size(z)));
}

/// h_ab/(w_a w_b) at an angle where no component vanishes by symmetry.
Components<Wide> scaled(const Entry& entry, const Orbit& orbit, const Wide& t, const Wide& r) {
  const Point<J> x{t, r, 1, 1};
  Components<J> h = entry.h(orbit, x);
  const Components<J> w = weights(Chart::schwarzschild, x);
  for (int c = 0; c < component_count; ++c) h[c] /= w[c] * x[1];
  return values_of(h);
}

template <class Real>
Real rounded(const Wide& x) {
  return abs(x) < 1e-70 ? Real(0) : static_cast<Real>(x);
}

template <class Real>
Sample<Real> rounded(const Sample<Wide>& wide) {
  Sample<Real> s{
      .r = rounded<Real>(wide.r),
      .trace = rounded<Real>(wide.trace),
      .charges = {rounded<Real>(wide.charges.energy), rounded<Real>(wide.charges.angular_momentum)},
      .field_equation_residual = wide.field_equation_residual,
      .gauge_violation = wide.gauge_violation,
      .gauge_vector_residual = wide.gauge_vector_residual};
  for (int c = 0; c < component_count; ++c) {
    s.h[c] = rounded<Real>(wide.h[c]);
    s.u[c] = rounded<Real>(wide.u[c]);
  }
  return s;
}

/// Within these limits cancellation leaves more than 50 of the 100 digits, and nothing real is below 1e-70.
void check(const Point<Wide>& x) {
  check_time_and_angles(static_cast<double>(x[0]), static_cast<double>(x[2]), static_cast<double>(x[3]));
  if (!(x[1] - 2 > 5e-13 && x[1] <= 1e12))
    throw InvalidSetting("radii", static_cast<double>(x[1]),
                         "choose radii from 2 + 1e-12 to 1e12 (in units of M)");
}

constexpr double widest_orbit = 1e6;

template <class Real>
Tabulation<Real> table_of(const Entry& entry, const Orbit& orbit, const TableSettings<Real>& settings) {
  Tabulation<Real> table{entry.solution, settings.t, settings.theta, settings.phi};
  for (const Real& r : settings.radii) {
    const Point<Wide> point{Wide(settings.t), Wide(r), Wide(settings.theta), Wide(settings.phi)};
    check(point);
    table.samples.push_back(rounded<Real>(sample(entry, orbit, point)));
  }
  table.at_horizon = growth([&](const Wide& z) {
    const Wide r = 2 + 2 / z;
    return largest_of(to_ingoing(scaled(entry, orbit, 1 - tortoise(r), r), metric_f(r)));
  });
  table.at_infinity = growth([&](const Wide& r) { return largest_of(scaled(entry, orbit, 1, r)); });
  return table;
}

}  // namespace

const std::vector<Solution>& solutions() {
  static const std::vector<Solution> all = solutions_of(entries());
  return all;
}

std::vector<Solution> solutions(const Geodesic& orbit) {
  return orbit.spin() == 0 ? solutions() : kerr_solutions();
}

const Solution& find_solution(std::string_view name) { return find_entry(entries(), name).solution; }

template <class Real>
Tabulation<Real> tabulate(std::string_view name, const CircularOrbit<Real>& orbit,
                          const TableSettings<Real>& settings) {
  const Entry& entry = find_entry(entries(), name);
  const Real& r0 = orbit.radius();
  if (r0 > widest_orbit)
    throw InvalidSetting("r0", static_cast<double>(r0), "closed forms are tabulated up to r0 = 1e6");
  TableSettings<Real> chosen = settings;
  if (chosen.radii.empty()) chosen.radii = {Real(2.25), (r0 + 2) / 2, r0, 2 * r0, 10 * r0};
  return table_of(entry, {CircularOrbit<Wide>(Wide(r0))}, chosen);
}

Tabulation<double> tabulate(std::string_view name, const Geodesic& orbit,
                            const TableSettings<double>& settings) {
  if (orbit.spin() != 0) return kerr_table(name, orbit, settings);
  if (orbit.circle()) return tabulate(name, *orbit.circle(), settings);
  const Entry& entry = find_entry(entries(), name);
  const double nearest = orbit.periastron(), farthest = orbit.apastron();
  if (farthest > widest_orbit)
    throw InvalidSetting("p", orbit.semi_latus_rectum(),
                         "closed forms are tabulated up to an apastron of 1e6");
  TableSettings<double> chosen = settings;
  if (chosen.radii.empty()) chosen.radii = {2.25, nearest, farthest, 2 * farthest, 10 * farthest};
  for (const double r : chosen.radii) {
    if (!entry.solution.sourced || r <= nearest || r >= farthest) continue;
    throw InvalidSetting(
        "radii", r,
        "the particle passes there; choose r <= " + to_text(nearest) + " or r >= " + to_text(farthest));
  }
  const DarwinOrbit<Wide> darwin{orbit.semi_latus_rectum(), orbit.eccentricity()};
  return table_of(entry, {CircularOrbit<Wide>(farthest), mean_source(darwin)}, chosen);
}

template Tabulation<double> tabulate(std::string_view, const CircularOrbit<double>&,
                                     const TableSettings<double>&);
template Tabulation<Quad> tabulate(std::string_view, const CircularOrbit<Quad>&, const TableSettings<Quad>&);
template Tabulation<Digits50> tabulate(std::string_view, const CircularOrbit<Digits50>&,
                                       const TableSettings<Digits50>&);

}  // namespace selfforce::analytic
