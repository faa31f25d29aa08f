#include <selfforce/solver2d/detail/system.hpp>

#include <algorithm>
#include <cmath>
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
                     const double* line, int c, int column) {
  double sum = 0;
  for (int k = 0; k < system.stencil(); ++k) {
    sum += weights[k][column] * system.columns.at(line, c, column - system.reach + k);
  }
  return sum;
}

}  // namespace

double Columns::angle(int j) const {
  if (j < 0) return -theta[beyond_pole[-1 - j].column];
  if (j >= count()) return std::numbers::pi - theta[beyond_equator[j - count()].column];
  return theta[j];
}

Columns make_columns(int m, std::vector<double> theta, int reach) {
  Columns columns;
  columns.theta = std::move(theta);
  const int count = columns.count();
  for (int k = 0; k < std::min(image_count, count); ++k) {
    Image pole{k, {}}, equator{count - 1 - k, {}};
    for (int c = 0; c < component_count; ++c) {
      pole.sign[c] = pole_parity(m, c);
      equator.sign[c] = equator_parity(c);
    }
    columns.beyond_pole.push_back(pole);
    columns.beyond_equator.push_back(equator);
  }

  const AlignedVector zeros(padded(count));
  columns.cot = columns.csc2 = columns.m_csc = zeros;
  columns.d_theta.fill(zeros);
  columns.laplacian.fill(zeros);
  for (int j = 0; j < count; ++j) {
    const double sin = std::sin(columns.theta[j]);
    columns.cot[j] = std::cos(columns.theta[j]) / sin;
    columns.csc2[j] = 1 / (sin * sin);
    columns.m_csc[j] = m / sin;

    // Trigonometric weights differentiate every harmonic with l <= reach exactly. That keeps the zero modes,
    // which have l <= 1, from picking up an error that the slow modes of a wide orbit would amplify.
    std::vector<double> nodes;
    for (int k = -reach; k <= reach; ++k) nodes.push_back(columns.angle(j + k));
    const auto weights = trigonometric_weights(nodes, columns.theta[j]);
    for (int k = 0; k <= 2 * reach; ++k) {
      columns.d_theta[k][j] = weights[1][k];
      columns.laplacian[k][j] = weights[2][k] + columns.cot[j] * weights[1][k];
    }
    columns.laplacian[reach][j] -= m * m * columns.csc2[j];
  }
  return columns;
}

FieldJet<double> angular_jet_at(const System& system, const State& state, int part, int row, int column) {
  FieldJet<double> jet{};
  for (int c = 0; c < component_count; ++c) {
    const double* line = state.line(row, field, part, c);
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
