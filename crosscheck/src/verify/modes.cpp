#include <algorithm>

#include <selfforce/analytic/monopole.hpp>
#include <selfforce/reference/tables.hpp>

#include "comparison/amplitudes.hpp"
#include "one_grid.hpp"
#include "suite.hpp"
#include "sum/mode_sum.hpp"

namespace selfforce::crosscheck::detail {
namespace {

using solver1d::Domain;

const solver1d::Settings frequency_domain{.domain = Domain::frequency};
const solver1d::Settings time_domain{.tolerance = 1e-8};

/// The largest gap between two sets of amplitudes, relative to the largest of the second.
double field_gap(const solver1d::Fields<>& a, const solver1d::Fields<>& b) {
  return largest_gap(a, b) / largest({0, b});
}

double multipoles_against_closed_forms(Runs& runs) {
  const CircularOrbit<> orbit(generic_r0);
  Largest gap;
  for (solver1d::Settings settings : {time_domain, frequency_domain}) {
    settings.radii = {3, generic_r0, 20};
    for (const Monopole choice : {Monopole::lorenz, Monopole::berndtson, Monopole::flat}) {
      settings.monopole = choice;
      const Amplitudes expected =
          closed_form_amplitudes(Request(orbit, 0, {.lmax = 1, .radii = settings.radii}), choice);
      for (int l = 0; l <= (choice == Monopole::lorenz ? 1 : 0); ++l) {
        const solver1d::Mode<> mode = runs.lm_mode(l, 0, settings);
        for (std::size_t k = 0; k < expected.size(); ++k)
          gap.add(field_gap(mode.fields_at_radii[k], expected[k][l].h));
      }
    }
  }
  return gap;
}

/// The mass correction must reach H and F_r of the mode m = 0, and of each of its runs, which `converge`
/// prints.
double shifted_force(Runs& runs) {
  const solver2d::Mode lorenz = runs.m_mode(0, {.resolutions = {3, 4, 5}});
  const solver2d::Mode berndtson =
      runs.m_mode(0, {.monopole = Monopole::berndtson, .resolutions = {3, 4, 5}});
  const auto [H, F_r] = analytic::monopole_shift(CircularOrbit<>(generic_r0), Monopole::lorenz);
  Largest gap;
  gap.add(lorenz.H.value - berndtson.H.value - H).add(lorenz.F_r.value - berndtson.F_r.value - F_r);
  for (std::size_t k = 0; k < lorenz.runs.size(); ++k) {
    gap.add(lorenz.runs[k].H - berndtson.runs.at(k).H - H)
        .add(lorenz.runs[k].F_r - berndtson.runs[k].F_r - F_r);
  }
  return gap;
}

Measure domains(int lmax) {
  return [=](Runs& runs) {
    Largest gap;
    for (int l = 1; l <= lmax; ++l) {
      for (int m = 0; m <= l; ++m) {
        gap.add(
            field_gap(runs.lm_mode(l, m, time_domain).fields, runs.lm_mode(l, m, frequency_domain).fields));
      }
    }
    return gap;
  };
}

double tabulated_fields(Runs& runs) {
  Largest gap;
  for (int l = 0; l <= 4; ++l) {
    for (int m = 0; m <= l; ++m) {
      solver1d::Fields<> expected{};
      for (const reference::Row& row :
           reference::table("lm_fields", {{"r0", tabulated_r0}, {"l", l}, {"m", m}})) {
        expected.at(row.integer("i") - 1) = {row["re"], row["im"]};
      }
      // The table's odd dipole is in Zerilli's gauge.
      if (l == 1 && m == 0) expected[8].re = std::pow(2 / tabulated_r0, 4) * expected[7].re;
      gap.add(field_gap(runs.lm_mode(l, m, frequency_domain, tabulated_r0).fields, expected));
    }
  }
  return gap;
}

double paper_table_1(Runs& runs) {
  const solver2d::Mode mode = runs.m_mode(2, {.resolutions = {6, 8}}, tabulated_r0);
  const Projection p =
      project([&](double theta) { return mode.fields.back()(tabulated_r0, theta); }, 2, 2)[0];
  Largest gap;
  for (const reference::Row& row : reference::table("paper_table1")) {
    const Complex difference = value(p.h.at(row.integer("i") - 1)) - row.complex("comparison");
    gap.add(difference.real()).add(difference.imag());
  }
  return gap;
}

double constraints_2d(Runs& runs) {
  Largest violation;
  for (const int m : {0, 1, 2}) violation.add(runs.m_mode(m, {.resolutions = {6, 8}}).constraint_violation);
  return violation;
}

double constraints_1d(Runs& runs) {
  Largest violation;
  for (const auto& [l, m] : {std::pair{0, 0}, {1, 0}, {1, 1}, {2, 1}, {2, 2}}) {
    for (const solver1d::Settings& settings : {time_domain, frequency_domain}) {
      violation.add(runs.lm_mode(l, m, settings).constraint_violation);
    }
  }
  return violation;
}

/// How far the order of the fields' error, measured against the 1+1D solver, falls short of 8.
double order_2d(Runs& runs) {
  const Request request(CircularOrbit<>(generic_r0), 2, {.lmax = 3, .solver1d = frequency_domain});
  const Amplitudes exact = solve_multipoles(request, runs.executor());
  const solver2d::Mode mode = runs.m_mode(2, {.resolutions = {4, 8, 12}});
  const auto error = [&](const analytic::Field& u) {
    return side_by_side(project_spheres(u, request), exact, request).largest_difference;
  };
  return 8 - std::log(error(mode.fields.at(1)) / error(mode.fields.back())) / std::log(12.0 / 8);
}

/// The factor by which the error falls with each polynomial degree.
double rate_1d(Runs& runs) {
  const double exact = runs.lm_mode(2, 2, frequency_domain).H.value;
  const solver1d::Mode<> mode = runs.lm_mode(2, 2, {.tolerance = 1e-10, .resolutions = {5, 10}});
  return std::pow(std::abs((mode.runs.back().H - exact) / (mode.runs.front().H - exact)), 1.0 / 5);
}

/// With a puncture of order 4 the modes of H and F_r fall as m^-4.
double fall_off(Runs& runs) {
  const solver2d::Settings settings{.resolutions = {8, 10}, .puncture_order = 4};
  const solver2d::Mode low = runs.m_mode(10, settings), high = runs.m_mode(15, settings);
  Largest gap;
  for (const double ratio : {low.H.value / high.H.value, low.F_r.value / high.F_r.value}) {
    gap.add(std::log(ratio) / std::log(1.5) - 4);
  }
  return gap;
}

/// The fitted tail must complete the sum of m^-4. At the usual puncture orders it is too small to show a
/// fault.
double tail_of_zeta_4(Runs&) {
  constexpr int last = 10;
  const std::vector<double> influence = solver2d::detail::power_law_influence(last, 3, {4, 6});
  double sum = 0;
  for (int m = 1; m <= last; ++m) sum += (1 + influence.at(m)) * std::pow(m, -4);
  return std::abs(sum - std::pow(pi<double>(), 4) / 90);
}

double ringing(Runs&) {
  const Complex fundamental(0.37367168, -0.08896232);  // its rounding sets the limit of the check
  Largest gap;
  for (const solver1d::Parity parity : {solver1d::Parity::even, solver1d::Parity::odd}) {
    gap.add(value(solver1d::quasinormal_frequency(2, parity)) - fundamental);
  }
  return gap;
}

}  // namespace

Suite mode_checks() {
  Suite checks{
      {"reference/fields", "frequency-domain fields for l <= 4 less the table, relative", 1e-11,
       tabulated_fields},
      {"reference/table-1", "projected m = 2 less the lower entries of the paper's Table I", 5e-6,
       paper_table_1},
      {"low-modes/1d", "1+1D monopoles and odd dipole less the closed forms, both domains, relative", 1e-8,
       multipoles_against_closed_forms},
      {"low-modes/force",
       "what the mass correction adds to H and F_r of m = 0 and its runs, less the closed form", 1e-13,
       shifted_force},
      {"domains/fields", "time-domain fields for l = 1, 2 less the frequency domain's, relative", 1e-8,
       domains(2)},
      {"domains/fields-to-l6", "the same up to l = 6", 1e-8, domains(6), Tier::full},
      {"constraints/1d", "gauge constraints in 1+1D, relative to the field's gradient", 1e-10,
       constraints_1d},
      {"constraints/2d", "the same for m = 0, 1, 2 in 2+1D at resolution 8", 1e-6, constraints_2d},
      {"convergence/1d", "factor by which the 1+1D error falls with each polynomial degree", 0.3, rate_1d},
      {"convergence/2d", "8 less the measured order of the 2+1D fields", 1, order_2d},
      {"convergence/puncture", "measured power of 1/m in H and F_r, less the puncture's order", 0.3,
       fall_off},
      {"convergence/tail", "ten terms of the sum of m^-4 and their fitted tail, less pi^4/90", 1e-12,
       tail_of_zeta_4},
      {"ringing/l2", "l = 2 quasinormal frequency less 0.37367168 - 0.08896232 i, both parities", 1e-8,
       ringing},
  };
  for (const int m : {2, -2, 3, 4, 0, 1}) {
    checks.push_back(
        {m < 0 ? "solvers/fields-negative-m" : "solvers/fields-m" + std::to_string(m),
         "projected m-mode less the 1+1D fields at three radii, relative; inf unless the bars agree", 1e-6,
         [m](Runs& runs) { return proven_difference(runs.comparison(m).rows); }});
  }
  const Geodesic orbit = CircularOrbit<>(generic_r0);
  const auto charge = [orbit](Charge which) -> Measure {
    return [=](Runs& runs) { return charge_gap(runs.comparison(0), orbit, which); };
  };
  const Suite more{
      {"low-modes/damping", "damped m = 0 less Berndtson's monopole and the odd dipole, relative", 1e-6,
       correction(orbit, 0, "damping")},
      {"low-modes/mass", "m = 0 with its mass corrected less the physical monopole, relative", 1e-6,
       correction(orbit, 0, "mass")},
      {"low-modes/growth", "undamped m = 0 less the growing closed forms and Berndtson's, relative", 1e-3,
       correction(orbit, 0, "growth")},
      {"low-modes/spin", "undamped m = 0 less its spin inside the orbit and the odd dipole, relative", 1e-3,
       correction(orbit, 0, "angular momentum")},
      {"low-modes/drift", "undamped m = 1 less the growing closed forms and the 1+1D dipole, relative", 1e-3,
       correction(orbit, 1, "drift")},
      {"low-modes/bounded-m0", "the largest field at t = 10000 less that of the steady solve, relative", 0.01,
       growth(orbit, {0}, 4, 10000), Tier::full},
      {"low-modes/bounded-m1", "the same for m = 1", 0.01, growth(orbit, {1}, 4, 10000), Tier::full},
      {"low-modes/bounded-wide", "the same for m = 0, 1, 2 at r0 = 30 and t = 3000", 0.01,
       growth(CircularOrbit<>(30), {0, 1, 2}, 3, 3000), Tier::full},
      {"charges/mass", "error of the energy inside and outside the orbit, over the particle's", 1e-6,
       charge(Charge::energy)},
      {"charges/angular-momentum", "the same for the angular momentum", 1e-6,
       charge(Charge::angular_momentum)},
  };
  checks.insert(checks.end(), more.begin(), more.end());
  return checks;
}

}  // namespace selfforce::crosscheck::detail
