#pragma once

#include <array>
#include <utility>
#include <vector>

#include <selfforce/solver2d/detail/ingoing_equations.hpp>
#include <selfforce/solver2d/detail/paper_equations.hpp>
#include <selfforce/solver2d/detail/state.hpp>

// The semi-discrete equations of one m-mode, in the frame that turns with the particle. With omega = m Omega,
//   dU/dtau = V + i omega U,
//   dV/dtau = (radial stencils on U and V) + angular * Lap U + coupling + source + i omega V.

namespace selfforce::solver2d::detail {

inline constexpr int max_reach = 4;
inline constexpr int max_stencil = 2 * max_reach + 1;

/// One radius. Its stencils cover the 2 reach + 1 rows from `first`.
struct Row {
  double x = 0, f = 0;  ///< 2/r and 1 - 2/r
  double tilt = 0;      ///< dv/dr along the slice, for ingoing components
  double angular = 0;   ///< the factor of the angular Laplacian in dV/dtau
  int first = 0;
  std::array<double, max_stencil> on_field{}, on_rate{};  ///< the radial part of the scalar wave operator
  std::array<double, max_stencil> d_radial{};             ///< gives FieldJet::d_radial
  paper::Driver driver{};
};

/// The value on the axis of a function that is even in theta, from those at 1, 2 and 3 equal spacings.
inline constexpr std::array<double, 3> axis_weights{1.5, -0.6, 0.1};

/// A ghost point beyond the first or last column: the mirror image of a column, or the axis itself.
struct Image {
  int column;
  Components<double> sign;  ///< 0 where the component vanishes
  double theta;
  bool on_axis = false;  ///< then axis_weights apply to the first three columns
};

/// The polar direction, from the pole to the equator. Arrays are indexed by column and padded with zeros.
struct Columns {
  std::vector<double> theta;
  AlignedVector cot, csc2, m_csc;
  /// Weight k belongs to column j - reach + k. The Laplacian includes -m^2/sin^2(theta).
  std::array<AlignedVector, max_stencil> d_theta, laplacian;
  /// The points -1, -2, ... and columns, columns + 1, ...
  std::vector<Image> beyond_pole, beyond_equator;
  /// For the vector kernel: the same weights with the ghost points folded into the columns that they copy. A
  /// table is [k][d_theta, laplacian][widest_vector columns], and components share one wherever they can.
  AlignedVector folded;
  std::vector<Components<std::ptrdiff_t>> folded_table;  ///< where it starts, for each widest_vector columns

  int count() const { return static_cast<int>(theta.size()); }
  /// Where the values of point j are stored. It may lie beyond either end.
  Image image(int j) const {
    if (j >= 0 && j < count()) return {j, {1, 1, 1, 1, 1, 1, 1, 1, 1, 1}, theta[j]};
    return j < 0 ? beyond_pole[-1 - j] : beyond_equator[j - count()];
  }
  /// Component c at point j of a line, which may lie beyond either end.
  template <class Values>
  double at(const Values& line, int c, int j) const {
    if (j >= 0 && j < count()) return line[j];
    const Image& image = j < 0 ? beyond_pole[-1 - j] : beyond_equator[j - count()];
    if (!image.on_axis) return image.sign[c] * line[image.column];
    return image.sign[c] *
           (axis_weights[0] * line[0] + axis_weights[1] * line[1] + axis_weights[2] * line[2]);
  }
  /// The same as columns with their weights.
  std::vector<std::pair<int, double>> terms(int c, int j) const;
};

/// Columns at the given angles, none of them on the axis or the equator, with stencils of order 2 reach.
Columns make_columns(int m, std::vector<double> theta, int reach);

/// Columns at theta = j pi/(2 intervals) for skipped < j <= intervals, the last of them on the equator. The
/// axis is a ghost point. If any are skipped, the field is taken to vanish on them and beyond.
Columns uniform_columns(int m, int intervals, int skipped, int reach);

enum class Equations { ingoing, paper_damped, paper_undamped, paper_generalized };

struct System {
  Equations equations = Equations::ingoing;
  int m = 0;
  double omega = 0;
  int reach = max_reach;  ///< points on each side of a centred stencil
  std::vector<Row> rows;
  Columns columns;
  bool paired = false;  ///< m = 0: evolve two real solutions at once, as the two parts of a state

  Shape shape() const { return {static_cast<int>(rows.size()), columns.count(), m == 0 && !paired ? 1 : 2}; }
  int stencil() const { return 2 * reach + 1; }
};

/// The coupling's share of dV/dtau.
template <Equations equations, class T>
SELFFORCE_EQUATION Components<T> coupling(const Row& row, const Angles<T>& angles, const FieldJet<T>& jet) {
  if constexpr (equations == Equations::ingoing) {
    Components<T> M = ingoing::coupling(row.x, row.tilt, angles, jet);
#pragma GCC unroll 10
    for (T& term : M) term *= row.angular;
    return M;
  } else if constexpr (equations == Equations::paper_damped) {
    return paper::damped_coupling(2 / row.x, row.f, angles, jet);
  } else if constexpr (equations == Equations::paper_undamped) {
    return paper::undamped_coupling(2 / row.x, row.f, angles, jet);
  } else {
    return paper::generalized_coupling(2 / row.x, row.f, row.driver, angles, jet);
  }
}

/// The same for equations that are chosen at run time.
Components<double> coupling(Equations equations, const Row& row, const Angles<double>& angles,
                            const FieldJet<double>& jet);

/// The real or imaginary part of a state at one grid point, with its finite-difference derivatives.
FieldJet<double> jet_at(const System& system, const State& state, int part, int row, int column);

/// The same with the value and the angular derivatives alone.
FieldJet<double> angular_jet_at(const System& system, const State& state, int part, int row, int column);

/// The scalar Laplacian on the sphere of each component.
Components<double> laplacian_at(const System& system, const State& state, int part, int row, int column);

inline Angles<double> angles_at(const System& system, int column) {
  return {system.columns.cot[column], system.columns.csc2[column]};
}

}  // namespace selfforce::solver2d::detail
