#include <selfforce/solver2d/detail/mesh.hpp>

#include <algorithm>

#include <selfforce/analytic/variables.hpp>
#include <selfforce/background/stencil.hpp>

namespace selfforce::solver2d::detail {
namespace {

int count_below(const std::vector<double>& nodes, double x) {
  return static_cast<int>(std::ranges::lower_bound(nodes, x) - nodes.begin());
}

}  // namespace

int particle_row(const System& system, double r0) {
  const auto distance = [r0](const Row& row) { return std::abs(row.x - 2 / r0); };
  return static_cast<int>(std::ranges::min_element(system.rows, {}, distance) - system.rows.begin());
}

Interpolation interpolate_rows(const Mesh& mesh, double r, int points) {
  const RadialCoordinate at = mesh.coordinate(r);
  int above = count_below(mesh.nodes, at.value);
  const int rows = static_cast<int>(mesh.nodes.size());
  // An odd number of points is centred on the nearest row.
  if (points % 2 == 1 && above > 0 && above < rows &&
      2 * at.value < mesh.nodes[above - 1] + mesh.nodes[above]) {
    --above;
  }
  const int first = std::clamp(above - points / 2, 0, rows - points);
  auto weights =
      stencil_weights<double>({mesh.nodes.begin() + first, mesh.nodes.begin() + first + points}, at.value, 1);
  for (double& weight : weights[1]) weight *= at.slope;
  return {first, weights[0], weights[1]};
}

Interpolation interpolate_columns(const Columns& columns, double theta, int points) {
  const int first = count_below(columns.theta, theta) - points / 2;
  std::vector<double> nodes(points);
  for (int k = 0; k < points; ++k) nodes[k] = columns.image(first + k).theta;
  const auto weights = stencil_weights(nodes, theta, 1);
  return {first, weights[0], weights[1]};
}

Components<Complex> to_paper(Equations equations, double f, const Components<Complex>& evolved) {
  return equations == Equations::ingoing ? analytic::from_ingoing(evolved, f) : evolved;
}

}  // namespace selfforce::solver2d::detail
