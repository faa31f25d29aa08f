#include "grid/moving/cycle.hpp"

#include <algorithm>

namespace selfforce::solver2d::detail {

Cycle::Cycle(const MovingMesh& mesh, int phases)
    : mesh_(mesh),
      shape_(mesh.rest().system.shape()),
      systems_(phases, mesh.rest().system),
      derivative_(phase_derivative(phases)) {
  double period = 0;
  for (int j = 0; j < phases; ++j) {
    moments_.push_back(moment_at(mesh.orbit(), phase_of(j, phases)));
    mesh.move(moments_[j], systems_[j]);
    systems_[j].omega = 0;
    period += 1 / moments_[j].anomaly_rate;
    for (int k = 0; k < phases; ++k) derivative_[j * phases + k] *= moments_[j].anomaly_rate;
  }
  for (const Moment& moment : moments_) weights_.push_back(1 / (period * moment.anomaly_rate));
}

void Cycle::load(const State& history, int j, RowRange rows, Slot to, State& state) const {
  for (int i = rows.first; i < rows.last; ++i)
    std::copy_n(slot(history, i, j), shape_.slot_size(), state.data(i, to));
}

void Cycle::store(const State& state, Slot from, RowRange rows, int j, State& history) const {
  for (int i = rows.first; i < rows.last; ++i)
    std::copy_n(state.data(i, from), shape_.slot_size(), slot(history, i, j));
}

void Cycle::differentiate(const State& history, int row, int first, int count, double* out) const {
  mix_lines(&derivative_[std::size_t(first) * phases()], count, phases(), slot(history, row),
            shape_.slot_size(), out);
  if (shape_.parts == 1) return;
  const std::ptrdiff_t size = shape_.part_size();
  for (int j = first; j < first + count; ++j, out += 2 * size) {
    const double* in = slot(history, row, j);
    const double omega = turning_rate(j);
    for (std::ptrdiff_t k = 0; k < size; ++k) out[k] += omega * in[size + k];
    for (std::ptrdiff_t k = 0; k < size; ++k) out[size + k] -= omega * in[k];
  }
}

void Cycle::read(const State& history, int j, RowRange rows, State& state) const {
  load(history, j, rows, field, state);
  for (int i = rows.first; i < rows.last; ++i) differentiate(history, i, j, 1, state.data(i, rate));
}

void mix_lines(const double* matrix, int count, int inner, const double* in, std::ptrdiff_t width,
               double* out) {
  const auto mix = [&](std::ptrdiff_t first, int lines) {
    multiply_rows(matrix + first * inner, inner, in, inner, int(width), out + first * width, width, lines);
  };
  // The product visits the lines in turn, a few numbers at a time, which no hardware prefetcher follows.
  for (std::ptrdiff_t n = 0; n < inner * width; n += widest_vector) __builtin_prefetch(in + n, 0, 2);
  for (std::ptrdiff_t n = 0; n < count * width; n += widest_vector) __builtin_prefetch(out + n, 1, 2);
  // Eight lines at once take little longer than one, so the last eight may overlap those before.
  constexpr int block = 8;
  if (count < block) return mix(0, count);
  mix(0, count / block * block);
  if (count % block != 0) mix(count - block, block);
}

}  // namespace selfforce::solver2d::detail
