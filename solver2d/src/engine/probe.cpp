#include <selfforce/solver2d/detail/probe.hpp>

#include <algorithm>
#include <numeric>

namespace selfforce::solver2d::detail {

Probe::Probe(const Mesh& mesh, double r, double theta, int radial_points, int polar_points)
    : m_(mesh.system.m), rows_(interpolate_rows(mesh, r, radial_points)) {
  const Columns& columns = mesh.system.columns;
  const Interpolation polar = interpolate_columns(columns, theta, polar_points);
  first_column_ = std::max(0, polar.first);
  const int last_column = std::min(columns.count(), polar.first + polar_points);
  for (int c = 0; c < component_count; ++c) {
    column_weights_[c].assign(last_column - first_column_, 0.0);
    for (int k = 0; k < polar_points; ++k) {
      const Image image = columns.image(polar.first + k);
      column_weights_[c].at(image.column - first_column_) += image.sign[c] * polar.value[k];
    }
  }
}

Components<Complex> Probe::read(const State& state, Slot slot, const std::vector<double>& row_weights) const {
  Components<Complex> result{};
  for (int c = 0; c < component_count; ++c) {
    std::array<double, 2> sum{};
    for (int part = 0; part < state.shape().parts; ++part) {
      for (int k = 0; k < std::ssize(row_weights); ++k) {
        const double* line = state.line(rows_.first + k, slot, part, c) + first_column_;
        sum[part] += row_weights[k] *
                     std::inner_product(column_weights_[c].begin(), column_weights_[c].end(), line, 0.0);
      }
    }
    result[c] = storage_phase(m_, c) * Complex(sum[0], sum[1]);
  }
  return result;
}

}  // namespace selfforce::solver2d::detail
