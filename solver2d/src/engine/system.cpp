#include <selfforce/solver2d/detail/system.hpp>

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <utility>

#include <selfforce/background/stencil.hpp>

namespace selfforce::solver2d::detail {
namespace {

/// How far interpolation may look beyond either end.
constexpr int image_count = max_reach + 2;

/// Across the pole u(-theta) = (-1)^(m + n) u(theta), where n counts the theta and phi indices.
double pole_parity(int m, int c) { return (m + index_count(c, 2) + index_count(c, 3)) % 2 == 0 ? 1 : -1; }

/// Across the equator, components with one theta index change sign.
double equator_parity(int c) { return index_count(c, 2) == 1 ? -1 : 1; }

double polar_stencil(const System& system, const std::array<AlignedVector, max_stencil>& weights,
                     Line<const double> line, int c, int column) {
  double sum = 0;
  for (int k = 0; k < system.stencil(); ++k) {
    sum += weights[k][column] * system.columns.at(line, c, column - system.reach + k);
  }
  return sum;
}

/// Whether the component can be nonzero on the axis: only where the m-mode has a part of spin weight m.
bool reaches_axis(int m, int c) {
  return m <= index_count(c, 2) + index_count(c, 3) && pole_parity(m, c) > 0;
}

Image pole_image(int m, const Columns& columns, int column) {
  Image image{column, {}, -columns.theta[column]};
  for (int c = 0; c < component_count; ++c) image.sign[c] = pole_parity(m, c);
  return image;
}

Image equator_image(const Columns& columns, int column) {
  Image image{column, {}, std::numbers::pi - columns.theta[column]};
  for (int c = 0; c < component_count; ++c) image.sign[c] = equator_parity(c);
  return image;
}

/// Component c's table of Columns::folded for the columns from `first`.
std::vector<double> fold_ghosts(const Columns& columns, int reach, int c, int first) {
  std::vector<double> table(std::size_t{2} * widest_vector * (2 * reach + 1));
  for (int j = first; j < std::min(columns.count(), first + widest_vector); ++j) {
    for (int k = 0; k <= 2 * reach; ++k) {
      for (const auto& [column, weight] : columns.terms(c, j - reach + k)) {
        const int at = 2 * widest_vector * (column - j + reach) + j - first;
        table.at(at) += weight * columns.d_theta[k][j];
        table.at(at + widest_vector) += weight * columns.laplacian[k][j];
      }
    }
  }
  return table;
}

void add_folded_stencils(int reach, Columns& columns) {
  std::map<std::vector<double>, std::ptrdiff_t> known;
  for (int first = 0; first < columns.count(); first += widest_vector) {
    Components<std::ptrdiff_t>& starts = columns.folded_table.emplace_back();
    for (int c = 0; c < component_count; ++c) {
      const auto [entry, is_new] =
          known.emplace(fold_ghosts(columns, reach, c, first), std::ssize(columns.folded));
      if (is_new) columns.folded.insert(columns.folded.end(), entry->first.begin(), entry->first.end());
      starts[c] = entry->second;
    }
  }
}

/// `weights_at(nodes, theta)[k]` differentiates k times.
template <class Weights>
void add_stencils(int m, int reach, const Weights& weights_at, Columns& columns) {
  const AlignedVector zeros(padded(columns.count()));
  columns.cot = columns.csc2 = columns.m_csc = zeros;
  columns.d_theta.fill(zeros);
  columns.laplacian.fill(zeros);
  for (int j = 0; j < columns.count(); ++j) {
    const double sin = std::sin(columns.theta[j]);
    columns.cot[j] = std::cos(columns.theta[j]) / sin;
    columns.csc2[j] = 1 / (sin * sin);
    columns.m_csc[j] = m / sin;

    std::vector<double> nodes;
    for (int k = -reach; k <= reach; ++k) nodes.push_back(columns.image(j + k).theta);
    const auto weights = weights_at(nodes, columns.theta[j]);
    for (int k = 0; k <= 2 * reach; ++k) {
      columns.d_theta[k][j] = weights[1][k];
      columns.laplacian[k][j] = weights[2][k] + columns.cot[j] * weights[1][k];
    }
    columns.laplacian[reach][j] -= m * m * columns.csc2[j];
  }
  add_folded_stencils(reach, columns);
}

}  // namespace

std::vector<std::pair<int, double>> Columns::terms(int c, int j) const {
  const Image ghost = image(j);
  if (ghost.sign[c] == 0) return {};
  if (!ghost.on_axis) return {{ghost.column, ghost.sign[c]}};
  return {{0, axis_weights[0]}, {1, axis_weights[1]}, {2, axis_weights[2]}};
}

Columns make_columns(int m, std::vector<double> theta, int reach) {
  Columns columns;
  columns.theta = std::move(theta);
  for (int k = 0; k < std::min(image_count, columns.count()); ++k) {
    columns.beyond_pole.push_back(pole_image(m, columns, k));
    columns.beyond_equator.push_back(equator_image(columns, columns.count() - 1 - k));
  }
  // Trigonometric weights differentiate every harmonic with l <= reach exactly. That keeps the zero modes,
  // which have l <= 1, from picking up an error that the slow modes of a wide orbit would amplify.
  add_stencils(m, reach, trigonometric_weights<double>, columns);
  return columns;
}

Columns uniform_columns(int m, int intervals, int skipped, int reach) {
  const auto angle = [intervals](int j) { return std::numbers::pi / 2 * (double(j) / intervals); };
  Columns columns;
  for (int j = skipped + 1; j <= intervals; ++j) columns.theta.push_back(angle(j));
  for (int k = 0; k < std::min(image_count, columns.count() - 1); ++k) {
    Image pole{0, {}, angle(skipped - k)};
    if (skipped == 0 && k == 0) {
      pole.on_axis = true;
      for (int c = 0; c < component_count; ++c) pole.sign[c] = reaches_axis(m, c) ? 1 : 0;
    } else if (skipped == 0) {
      pole = pole_image(m, columns, k - 1);
    }
    columns.beyond_pole.push_back(pole);
    columns.beyond_equator.push_back(equator_image(columns, columns.count() - 2 - k));
  }
  add_stencils(
      m, reach, [](const auto& nodes, double theta) { return stencil_weights(nodes, theta, 2); }, columns);
  return columns;
}

Components<double> coupling(Equations equations, const Row& row, const Angles<double>& angles,
                            const FieldJet<double>& jet) {
  switch (equations) {
    case Equations::ingoing:
      return coupling<Equations::ingoing>(row, angles, jet);
    case Equations::paper_damped:
      return coupling<Equations::paper_damped>(row, angles, jet);
    case Equations::paper_undamped:
      return coupling<Equations::paper_undamped>(row, angles, jet);
    case Equations::paper_generalized:
      return coupling<Equations::paper_generalized>(row, angles, jet);
  }
  return {};
}

FieldJet<double> angular_jet_at(const System& system, const State& state, int part, int row, int column) {
  FieldJet<double> jet{};
  for (int c = 0; c < component_count; ++c) {
    const Line line = state.line(row, field, part, c);
    jet.value[c] = line[column];
    jet.d_theta[c] = polar_stencil(system, system.columns.d_theta, line, c, column);
    jet.d_phi[c] = azimuthal_sign(c) * system.columns.m_csc[column] * line[column];
  }
  return jet;
}

FieldJet<double> jet_at(const System& system, const State& state, int part, int row, int column) {
  FieldJet<double> jet = angular_jet_at(system, state, part, row, column);
  const Row& here = system.rows[row];
  for (int c = 0; c < component_count; ++c) {
    jet.rate[c] = state.line(row, rate, part, c)[column];
    for (int k = 0; k < system.stencil(); ++k) {
      jet.d_radial[c] += here.d_radial[k] * state.line(here.first + k, field, part, c)[column];
    }
  }
  return jet;
}

Components<double> laplacian_at(const System& system, const State& state, int part, int row, int column) {
  Components<double> result{};
  for (int c = 0; c < component_count; ++c) {
    result[c] = polar_stencil(system, system.columns.laplacian, state.line(row, field, part, c), c, column);
  }
  return result;
}

}  // namespace selfforce::solver2d::detail
