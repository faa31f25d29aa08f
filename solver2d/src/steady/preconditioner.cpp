#include "steady/preconditioner.hpp"

#include <algorithm>
#include <bit>
#include <optional>
#include <utility>

#include "grid/kerr_terms.hpp"
#include "steady/kerr_sectors.hpp"

namespace selfforce::solver2d::detail {
namespace {

// A sector's unknowns are the seven members of a Split. An odd sector has only the last three.
constexpr int scalar_count = 4, even_count = 7, odd_count = 3;
using Amplitudes = Split<double, double>;
using AmplitudeArray = std::array<double, even_count>;

/// The angular Laplacian plus the coupling, within one sector.
AmplitudeArray sector_terms(double x, const PolarBasis::Sector& s, const Amplitudes& U, const Amplitudes& d_r,
                            const Amplitudes& d_out) {
  const SphereDerivatives<double, double> D{s.grad * U.vv,
                                            s.grad * U.vr,
                                            s.grad * U.rr,
                                            s.grad * U.trace,
                                            s.div * U.v,
                                            s.div * U.r,
                                            s.tensor_div * U.shear,
                                            s.strain * U.v,
                                            s.strain * U.r,
                                            s.vector_laplacian * U.v,
                                            s.vector_laplacian * U.r,
                                            s.tensor_laplacian * U.shear};
  auto terms = std::bit_cast<AmplitudeArray>(ingoing::coupling(x, U, D, d_r, d_out));
  for (int k = 0; k < scalar_count; ++k) terms[k] += s.scalar_laplacian * std::bit_cast<AmplitudeArray>(U)[k];
  return terms;
}

/// Whether a float's rounding, which the second differences amplify, stays well below the error of dropping
/// the coupling between sectors. The zero modes make m = 0 singular, and m = 1 nearly so on a wide orbit.
bool single_precision_serves(const System& system, Complex mu) {
  constexpr int most_rows = 400;
  constexpr double slowest_dipole = 0.01;
  return system.shape().rows <= most_rows && (system.m > 1 || std::abs(mu.imag()) > slowest_dipole);
}

/// Column `from` of the equations at one radius, whose `count` rows are `equations`.
void fill_column(const System& system, int i, Complex mu, const PolarBasis::Sector* sectors, int from,
                 std::vector<BandedBatch::Row>& equations) {
  const Row& row = system.rows[i];
  const int count = static_cast<int>(equations.size()), skipped = even_count - count;
  AmplitudeArray unit_array{};
  unit_array[skipped + from] = 1;
  const auto unit = std::bit_cast<Amplitudes>(unit_array);
  const AmplitudeArray on_d_r = sector_terms(row.x, {}, {}, unit, {}),
                       on_d_out = sector_terms(row.x, {}, {}, {}, unit);
  for (int to = 0; to < count; ++to) {
    const double d_r = row.angular * on_d_r[skipped + to], d_out = row.angular * on_d_out[skipped + to];
    for (int k = 0; k < system.stencil(); ++k) {
      Complex entry = -(d_r + row.f * d_out) * row.d_radial[k];
      if (to == from) entry -= row.on_field[k] + mu * row.on_rate[k];
      if (row.first + k == i)
        entry += mu * (double(to == from) * mu + row.tilt * d_r - (2 - row.f * row.tilt) * d_out);
      equations[to].shared[k * count + from] = entry;
    }
  }
  for (int lane = 0; lane < widest_vector; ++lane) {
    const AmplitudeArray terms = sector_terms(row.x, sectors[lane], unit, {}, {});
    for (int to = 0; to < count; ++to) equations[to].own[from][lane] = -row.angular * terms[skipped + to];
  }
}

/// The factorised radial matrices mu^2 - mu B - A of one batch of sectors.
std::shared_ptr<const BandedBatch> radial_batch(const System& system, Complex mu, const PolarBasis& basis,
                                                int index) {
  const int first = index * widest_vector,
            count = 2 * first < std::ssize(basis.sectors) ? even_count : odd_count;
  std::optional<KerrSectors> projected;
  if (system.spin != 0) projected.emplace(system, basis, first, count);
  const std::size_t width = std::size_t(system.stencil()) * count;
  BandedBatch batch(single_precision_serves(system, mu), system.rows.size() * count * width);
  std::vector<BandedBatch::Row> equations(count);
  for (int i = 0; i < std::ssize(system.rows); ++i) {
    for (BandedBatch::Row& equation : equations) {
      equation.first = system.rows[i].first * count;
      equation.own_first = i * count;
      equation.shared.resize(width);
      equation.own.resize(count);
    }
    if (projected) {
      projected->fill(i, mu, equations);
    } else {
      for (int from = 0; from < count; ++from)
        fill_column(system, i, mu, &basis.sectors[first], from, equations);
    }
    for (const BandedBatch::Row& equation : equations) batch.add_row(equation);
  }
  return std::make_shared<const BandedBatch>(std::move(batch));
}

// The transforms take the ten lines of a part in this order: four scalars, then the two lines of v, r and
// shear. Each line lies whole, and takes up `size` numbers.

void split_lines(const double* tiles, int size, double* lines) {
  for (int j = 0; j < size; ++j) {
    Components<double> U;
#pragma GCC unroll 10
    for (int c = 0; c < component_count; ++c) U[c] = tiles[tiled(0, j) + tiled(c, 0)];
    const auto values = std::bit_cast<Components<double>>(split(U));
#pragma GCC unroll 10
    for (int k = 0; k < component_count; ++k) lines[k * size + j] = values[k];
  }
}

void join_lines(const double* lines, int size, double* tiles) {
  for (int j = 0; j < size; ++j) {
    Components<double> values;
#pragma GCC unroll 10
    for (int k = 0; k < component_count; ++k) values[k] = lines[k * size + j];
    const Components<double> U = join(std::bit_cast<Split<double>>(values));
#pragma GCC unroll 10
    for (int c = 0; c < component_count; ++c) tiles[tiled(0, j) + tiled(c, 0)] = U[c];
  }
}

/// Where line k begins, in a state that only lends its storage to such lines.
double* whole_line(State& lines, int row, Slot slot, int part, int k) {
  return lines.data(row, slot, part) + std::ptrdiff_t{k} * padded(lines.shape().columns);
}

/// Divides the lines of a row's field by the scale of the Kerr equations, as KerrSectors does the operator.
void remove_scale(const System& system, int row, State& lines) {
  for (int j = 0; j < lines.shape().columns; ++j) {
    const double factor = 1 / kerr_scale_at(system, row, j);
    for (int part = 0; part < lines.shape().parts; ++part) {
      for (int k = 0; k < component_count; ++k) whole_line(lines, row, field, part, k)[j] *= factor;
    }
  }
}

/// Multiplies the lines of one slot by the forward or backward matrices, into the other slot.
void transform(const PolarBasis& basis, AlignedVector PolarBasis::Transform::*matrix, Slot from,
               RowRange rows, State& lines) {
  const Shape shape = lines.shape();
  const Slot to = from == field ? rate : field;
  for (int part = 0; part < shape.parts; ++part) {
    for (int k = 0; k < component_count; k += k < scalar_count ? 1 : 2) {
      const PolarBasis::Transform& kind = k < scalar_count ? basis.scalar
                                          : k < 8          ? basis.vector
                                                           : basis.tensor;
      multiply_rows(whole_line(lines, rows.first, from, part, k), shape.row_size(), (kind.*matrix).data(),
                    kind.size, kind.size, whole_line(lines, rows.first, to, part, k), shape.row_size(),
                    rows.count());
    }
  }
}

/// Sets one slot of `out` to a times the field of x, plus b times one slot of y.
void combine(Complex a, const State& x, double b, const State& y, Slot y_slot, RowRange rows, State& out,
             Slot out_slot) {
  const Shape shape = out.shape();
  const std::ptrdiff_t size = shape.part_size();
  for (int i = rows.first; i < rows.last; ++i) {
    for (int part = 0; part < shape.parts; ++part) {
      const double* same = x.data(i, field, part);
      const double* other = x.data(i, field, shape.parts - 1 - part);
      const double* added = y.data(i, y_slot, part);
      const double turn = part == 0 ? -a.imag() : a.imag();
      double* result = out.data(i, out_slot, part);
      for (std::ptrdiff_t k = 0; k < size; ++k)
        result[k] = a.real() * same[k] + turn * other[k] + b * added[k];
    }
  }
}

}  // namespace

Preconditioner::Preconditioner(const System& system, double shift, Team& team)
    : system_(system),
      team_(team),
      mu_(shift, -system.omega),
      basis_(system),
      batches_(basis_.sectors.size() / widest_vector),
      vacuum_(system.shape()),
      work_(system.shape()),
      amplitudes_(system.shape()) {
  team.for_each(static_cast<int>(batches_.size()),
                [&](int b) { batches_[b] = radial_batch(system, mu_, basis_, b); });
}

Preconditioner::Factors Preconditioner::factors_for(const System& system, Complex mu, Factors similar) const {
  const int count = static_cast<int>(batches_.size()), stride = similar.empty() ? 1 : count / 2;
  similar.resize(count);
  for (int b = 0; b < count; b += stride) similar[b] = radial_batch(system, mu, basis_, b);
  return similar;
}

void Preconditioner::solve(const Factors& factors, const State& in, State& out) {
  team_.for_each_block(in.shape().rows, [&](RowRange rows) { to_sectors(rows, in); });
  team_.for_each(static_cast<int>(factors.size()), [&](int b) { solve_batch(factors, b); });
  team_.for_each_block(in.shape().rows, [&](RowRange rows) { from_sectors(rows, out); });
}

// With (a, b) = `in`, the equations are mu U - V = a and (mu - B) V - A U = b. Eliminating V gives
//   (mu^2 - mu B - A) U = b + (mu - B) a.
void Preconditioner::apply(const State& in, State& out) {
  const Shape shape = in.shape();
  team_.for_each_block(shape.rows, [&](RowRange rows) {
    for (int i = rows.first; i < rows.last; ++i) {
      std::fill_n(out.data(i, field, 0), shape.slot_size(), 0.0);
      std::copy_n(in.data(i, field, 0), shape.slot_size(), out.data(i, rate, 0));
    }
  });
  team_.for_each_block(shape.rows, [&](RowRange rows) {
    // `out` is (0, a), and the rate slot of J (0, a) is (B + i omega) a.
    vector_kernel(system_, {out, in, work_, 1, -1, vacuum_, 0, rows});
    combine(mu_.real(), in, 1, work_, rate, rows, work_, rate);
    to_sectors(rows, work_);
  });
  team_.for_each(static_cast<int>(batches_.size()), [&](int b) { solve_batch(batches_, b); });
  team_.for_each_block(shape.rows, [&](RowRange rows) {
    from_sectors(rows, out);
    combine(mu_, out, -1, in, field, rows, out, rate);
  });
}

void Preconditioner::to_sectors(RowRange rows, const State& in) {
  const Shape shape = in.shape();
  for (int i = rows.first; i < rows.last; ++i) {
    for (int part = 0; part < shape.parts; ++part) {
      split_lines(in.data(i, rate, part), padded(shape.columns), amplitudes_.data(i, field, part));
    }
    if (system_.spin != 0) remove_scale(system_, i, amplitudes_);
  }
  transform(basis_, &PolarBasis::Transform::forward, field, rows, amplitudes_);
}

void Preconditioner::from_sectors(RowRange rows, State& out) {
  const Shape shape = out.shape();
  transform(basis_, &PolarBasis::Transform::backward, rate, rows, amplitudes_);
  for (int i = rows.first; i < rows.last; ++i) {
    for (int part = 0; part < shape.parts; ++part) {
      join_lines(amplitudes_.data(i, field, part), padded(shape.columns), out.data(i, field, part));
    }
  }
}

void Preconditioner::solve_batch(const Factors& factors, int batch) {
  const Shape shape = amplitudes_.shape();
  const int per_parity = static_cast<int>(batches_.size()) / 2;
  const int parity = batch / per_parity, count = parity == 0 ? even_count : odd_count;
  const std::ptrdiff_t first_sector = std::ptrdiff_t(batch % per_parity) * widest_vector;
  std::vector<ComplexLanes<double>> unknowns(std::size_t(shape.rows) * count);
  const auto for_each_unknown = [&](const auto& copy) {
    for (int i = 0; i < shape.rows; ++i) {
      for (int k = 0; k < count; ++k) {
        const int member = even_count - count + k;
        const int line = member < scalar_count ? member : 2 * member - scalar_count + parity;
        ComplexLanes<double>& unknown = unknowns[i * count + k];
        copy(whole_line(amplitudes_, i, rate, 0, line) + first_sector, unknown.re.data());
        if (shape.parts == 2)
          copy(whole_line(amplitudes_, i, rate, 1, line) + first_sector, unknown.im.data());
      }
    }
  };
  for_each_unknown([](const double* line, double* lanes) { std::copy_n(line, widest_vector, lanes); });
  factors[batch]->solve(unknowns);
  for_each_unknown([](double* line, const double* lanes) { std::copy_n(lanes, widest_vector, line); });
}

}  // namespace selfforce::solver2d::detail
