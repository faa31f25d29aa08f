#pragma once

#include <array>
#include <vector>

#include "equations/operator.hpp"
#include "grid/columns.hpp"

// The semi-discrete equations of one m-mode, in the frame that turns with the particle. With omega = m Omega,
//   dU/dtau = V + i omega U,
//   dV/dtau = (radial stencils on U and V) + angular * Lap U + coupling + source + i omega V.

namespace selfforce::solver2d::detail {

/// One radius. Its stencils cover the 2 reach + 1 rows from `first`.
struct Row : Radius {
  int first = 0;
  std::array<double, max_stencil> on_field{}, on_rate{};  ///< the radial part of the scalar wave operator
  std::array<double, max_stencil> d_radial{};             ///< gives FieldJet::d_radial
};

struct System {
  Equations equations = Equations::ingoing;
  int m = 0;
  double omega = 0;
  int reach = max_reach;  ///< points on each side of a centred stencil
  std::vector<Row> rows;
  Columns columns;
  bool paired = false;  ///< m = 0: evolve two real solutions at once, as the two parts of a state
  /// With a spin the equations are the ingoing ones of Kerr, and kerr_terms.hpp says what takes the place of
  /// the coupling.
  double spin = 0;
  AlignedVector kerr_terms{};
  /// With the Kerr friction of friction.hpp, an imaginary part of each Row::on_field.
  std::vector<std::array<double, max_stencil>> imaginary_on_field{};

  Shape shape() const { return {static_cast<int>(rows.size()), columns.count(), m == 0 && !paired ? 1 : 2}; }
  int stencil() const { return 2 * reach + 1; }
  const Operator& formulation() const { return operator_of(equations); }
};

/// The real or imaginary part of a state at one grid point, with its finite-difference derivatives.
FieldJet<double> jet_at(const System& system, const State& state, int part, int row, int column);

/// The same with the value and the angular derivatives alone.
FieldJet<double> angular_jet_at(const System& system, const State& state, int part, int row, int column);

/// The scalar Laplacian on the sphere of each component.
Components<double> laplacian_at(const System& system, const State& state, int part, int row, int column);

/// The paper's u_ab from the evolved components at one point, but for the phase of the slice.
Components<Complex> paper_variables(const System& system, const Radius& at, double theta,
                                    const Components<Complex>& evolved);

inline Angles<double> angles_at(const System& system, int column) {
  return {system.columns.cot[column], system.columns.csc2[column]};
}

}  // namespace selfforce::solver2d::detail
