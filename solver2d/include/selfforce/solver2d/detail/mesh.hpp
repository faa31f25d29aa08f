#pragma once

#include <cmath>
#include <functional>
#include <vector>

#include <selfforce/solver2d/detail/kernel.hpp>

namespace selfforce::solver2d::detail {

/// The grid points that hold the residual field: some rows, from one column to the equator.
struct Tube {
  RowRange rows;
  int first_column = 0;

  bool contains(int row, int column) const {
    return row >= rows.first && row < rows.last && column >= first_column;
  }
};

/// The increasing coordinate in which the field is differentiated and interpolated between rows.
struct RadialCoordinate {
  double value;
  double slope;  ///< its derivative with respect to r
};

/// Where the equations of one mode live.
struct Mesh {
  System system;
  Tube tube;
  std::vector<double> nodes;  ///< the radial coordinate of each row
  std::function<RadialCoordinate(double r)> coordinate;
  std::function<double(double r)> delay;  ///< t - tau; it and its slope vanish at the particle
};

/// The row of the particle, and the tortoise coordinate of a row, which is infinite on the horizon and at
/// infinity.
int particle_row(const System& system, double r0);
inline double tortoise_of(const Row& row) { return 2 / row.x + 2 * std::log(row.f / row.x); }

/// Weights of the consecutive rows or columns from `first`. Columns may lie beyond either end.
struct Interpolation {
  int first = 0;
  std::vector<double> value{};
  std::vector<double> slope{};  ///< d/dr or d/dtheta
};

Interpolation interpolate_rows(const Mesh& mesh, double r, int points);
Interpolation interpolate_columns(const Columns& columns, double theta, int points);

/// The paper's u_ab from the evolved components.
Components<Complex> to_paper(Equations equations, double f, const Components<Complex>& evolved);

}  // namespace selfforce::solver2d::detail
