#pragma once

#include <selfforce/solver2d/detail/system.hpp>

namespace selfforce::solver2d::detail {

/// The rows first, ..., last - 1.
struct RowRange {
  int first = 0, last = 0;
};

/// The constant forcing of dV/dtau. It is stored for a range of rows, and all others share one row of zeros,
/// so a kernel needs no branch.
class Source {
 public:
  explicit Source(const Shape& shape, RowRange rows = {})
      : shape_(shape), rows_(rows), values_((rows.last - rows.first + 1) * shape.slot_size()) {}

  bool covers(int row) const { return row >= rows_.first && row < rows_.last; }
  double* line(int row, int part, int c) { return &values_[offset(row, part, c)]; }
  const double* line(int row, int part, int c) const { return &values_[offset(row, part, c)]; }

 private:
  std::ptrdiff_t offset(int row, int part, int c) const {
    const int stored = covers(row) ? row - rows_.first + 1 : 0;
    return stored * shape_.slot_size() + shape_.offset(0, field, part, c);
  }

  Shape shape_;
  RowRange rows_;
  AlignedVector values_;
};

/// One fused pass over some rows: out = keep * base + step * (J in + drive * source), where J is the linear
/// operator of the system. `out` may be `base`, but not `in`.
struct Stage {
  const State& in;
  const State& base;
  State& out;
  double keep = 1, step = 1;
  const Source& source;
  double drive = 1;
  RowRange rows;
};

/// The plain kernel, which reads like the equations and is the reference for the other.
void scalar_kernel(const System& system, const Stage& stage);

/// The vector kernel, for the best instruction set of this machine. It allocates nothing after its first
/// call.
void vector_kernel(const System& system, const Stage& stage);

/// One row of a Stage, whose rows may be stored anywhere. Each pointer is to the first line of its row.
struct RowStage {
  int row = 0;
  std::array<const double*, max_stencil> in{};  ///< the rows from Row::first
  const double *base = nullptr, *source = nullptr;
  double* out = nullptr;
  double keep = 1, step = 1, drive = 1;
  /// A quarter of a row that will be wanted soon, to be fetched from memory meanwhile.
  const double* ahead = nullptr;
};

void vector_kernel_row(const System& system, const RowStage& stage);

/// While it lives, this thread treats subnormal numbers as zero. They fill the region ahead of a wave front,
/// and many processors are slow with them.
class FlushSubnormals {
 public:
  FlushSubnormals();
  ~FlushSubnormals();
  FlushSubnormals(const FlushSubnormals&) = delete;
  FlushSubnormals& operator=(const FlushSubnormals&) = delete;

 private:
  unsigned saved_ = 0;
};

}  // namespace selfforce::solver2d::detail
