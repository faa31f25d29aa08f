#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <selfforce/analytic/charges.hpp>
#include <selfforce/background/components.hpp>
#include <selfforce/background/geodesic.hpp>

// Every closed form by name, with its properties measured rather than quoted.

namespace selfforce::analytic {

struct Solution {
  std::string name, description;
  int l = 0;
  bool sourced = false;     ///< depends on the orbit
  bool pure_gauge = false;  ///< has a gauge vector
  bool lorenz_gauge = true;
};

/// Those of Schwarzschild, and those of the black hole that an orbit is around.
const std::vector<Solution>& solutions();
std::vector<Solution> solutions(const Geodesic& orbit);

/// Looks a solution up, ignoring case. Throws InvalidSetting, with the valid names, if there is none.
const Solution& find_solution(std::string_view name);

/// The largest component behaves as z^power, times ln(z) if `logarithm`, as z tends to infinity.
struct Growth {
  int power = 0;
  bool logarithm = false;

  bool bounded() const { return power < 0 || (power == 0 && !logarithm); }
  bool decays() const { return power < 0; }
};

template <class Real>
struct Sample {
  Real r{};
  Components<Real> h{};  ///< the perturbation in Schwarzschild coordinates
  Components<Real> u{};  ///< the paper's variables, from its trace reverse
  Real trace{};
  Charges<Real> charges{};  ///< inside the sphere of this radius
  // Largest components, each of which vanishes up to rounding if the solution is what it claims to be.
  double field_equation_residual = 0;  ///< of the linearised Einstein tensor
  double gauge_violation = 0;          ///< of Z_a
  double gauge_vector_residual = 0;    ///< of h_ab - 2 xi_(a;b), if there is a gauge vector
};

template <class Real>
struct Tabulation {
  Solution solution;
  Real t{}, theta{}, phi{};
  std::vector<Sample<Real>> samples{};
  Growth at_horizon{};   ///< of the ingoing Eddington-Finkelstein components at fixed v, with z = 1/f
  Growth at_infinity{};  ///< of the components in an orthonormal frame at fixed t, with z = r
};

template <class Real>
struct TableSettings {
  /// By default a few radii on each side of the orbit. At r0 itself a sourced solution takes its outer
  /// branch.
  std::vector<Real> radii{};
  Real t = 0, theta = 1, phi = 0;
};

/// Evaluates a solution in 100 digits and rounds it to Real, which is double, Quad or Digits50, so that every
/// digit holds. A value below 1e-70 is rounding, and is returned as 0.
template <class Real>
Tabulation<Real> tabulate(std::string_view name, const CircularOrbit<Real>& orbit,
                          const TableSettings<Real>& settings = {});

/// The same for any orbit. If it is eccentric, a sourced solution is its mean over t, which
/// has a closed form only up to periastron and from apastron on. With a spin, the solutions are evaluated in
/// double precision and given in Boyer-Lindquist coordinates, and their gauge vectors are not checked.
Tabulation<double> tabulate(std::string_view name, const Geodesic& orbit,
                            const TableSettings<double>& settings = {});

}  // namespace selfforce::analytic
