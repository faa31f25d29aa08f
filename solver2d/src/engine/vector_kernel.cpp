#include <selfforce/solver2d/detail/kernel.hpp>

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/vector_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "engine/pack-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace selfforce::solver2d::detail::HWY_NAMESPACE {
namespace {

/// Copies the field of one row with its mirror images on both sides, so that polar stencils need no branch.
HWY_INLINE void extend_row(const System& system, const double* row, int parts, double* extended) {
  const Columns& columns = system.columns;
  const std::ptrdiff_t line_size = padded(columns.count());
  for (int line = 0; line < parts * component_count; ++line) {
    const double* from = row + line * line_size;
    double* to = extended + line * (line_size + widest_vector);
    const int c = line % component_count;
    for (int j = 0; j < line_size; j += lanes) store(load(from + j), to + j);
    for (int k = 0; k < system.reach; ++k) {
      to[-1 - k] = columns.beyond_pole[k].sign[c] * from[columns.beyond_pole[k].column];
      to[columns.count() + k] = columns.beyond_equator[k].sign[c] * from[columns.beyond_equator[k].column];
    }
  }
}

template <Equations equations, int reach>
void sweep(const System& system, const Stage& stage, double* extended) {
  constexpr int width = 2 * reach + 1;
  const Shape shape = system.shape();
  const std::ptrdiff_t line_size = shape.line_size(), row_size = shape.row_size(),
                       to_rate = shape.slot_size();
  const Columns& columns = system.columns;
  const double keep = stage.keep, step = stage.step, drive = stage.drive;

  for (int i = stage.rows.first; i < stage.rows.last; ++i) {
    const Row row = system.rows[i];
    extend_row(system, stage.in.line(i, field, 0, 0), shape.parts, extended);
    for (int part = 0; part < shape.parts; ++part) {
      // i omega times the other part. For m = 0, omega vanishes and there is no other part.
      const double turn = part == 0 ? -system.omega : system.omega;
      const double* other = stage.in.line(i, field, shape.parts - 1 - part, 0);
      const double* here = stage.in.line(i, field, part, 0);
      const double* lowest = stage.in.line(row.first, field, part, 0);
      const double* base = stage.base.line(i, field, part, 0);
      const double* source = stage.source.line(i, part, 0);
      double* out = stage.out.line(i, field, part, 0);

      for (int j = 0; j < shape.columns; j += lanes) {
        const Pack m_csc = load(&columns.m_csc[j]);
        std::array<Pack, width> d_theta, laplacian;
#pragma GCC unroll 9
        for (int k = 0; k < width; ++k) {
          d_theta[k] = load(&columns.d_theta[k][j]);
          laplacian[k] = row.angular * load(&columns.laplacian[k][j]);
        }

        FieldJet<Pack> jet;
        Components<Pack> wave;
#pragma GCC unroll 10
        for (int c = 0; c < component_count; ++c) {
          const std::ptrdiff_t at = c * line_size + j;
          const double* polar =
              extended + (part * component_count + c) * (line_size + widest_vector) + j - reach;
          Pack along_r{}, along_theta{}, of_field{}, of_rate{}, angular = drive * load(source + at);
#pragma GCC unroll 9
          for (int k = 0; k < width; ++k) {
            const Pack radial_neighbour = load(lowest + k * row_size + at), polar_neighbour = load(polar + k);
            along_r += row.d_radial[k] * radial_neighbour;
            of_field += row.on_field[k] * radial_neighbour;
            along_theta += d_theta[k] * polar_neighbour;
            angular += laplacian[k] * polar_neighbour;
            if (equations == Equations::ingoing)
              of_rate += row.on_rate[k] * load(lowest + k * row_size + at + to_rate);
          }
          jet.value[c] = load(here + at);
          jet.rate[c] = load(here + at + to_rate);
          jet.d_radial[c] = along_r;
          jet.d_theta[c] = along_theta;
          jet.d_phi[c] = double(azimuthal_sign(c)) * m_csc * jet.value[c];
          wave[c] = of_field + of_rate + angular;
        }

        const Components<Pack> coupled =
            coupling<equations>(row, Angles<Pack>{load(&columns.cot[j]), load(&columns.csc2[j])}, jet);
#pragma GCC unroll 10
        for (int c = 0; c < component_count; ++c) {
          const std::ptrdiff_t at = c * line_size + j;
          const Pack dU = jet.rate[c] + turn * load(other + at);
          const Pack dV = wave[c] + coupled[c] + turn * load(other + at + to_rate);
          store(keep * load(base + at) + step * dU, out + at);
          store(keep * load(base + at + to_rate) + step * dV, out + at + to_rate);
        }
      }
    }
  }
}

}  // namespace

void run_stage(const System& system, const Stage& stage, double* extended) {
  switch (system.equations) {
    case Equations::ingoing:
      return sweep<Equations::ingoing, 4>(system, stage, extended);
    case Equations::paper_damped:
      return sweep<Equations::paper_damped, 2>(system, stage, extended);
    case Equations::paper_undamped:
      return sweep<Equations::paper_undamped, 2>(system, stage, extended);
  }
}

}  // namespace selfforce::solver2d::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace selfforce::solver2d::detail {

HWY_EXPORT(run_stage);

void vector_kernel(const System& system, const Stage& stage) {
  thread_local AlignedVector extended;
  const std::size_t size = 2 * component_count * (system.shape().line_size() + widest_vector) + widest_vector;
  if (extended.size() != size) extended.assign(size, 0.0);
  HWY_DYNAMIC_DISPATCH(run_stage)(system, stage, extended.data() + widest_vector);
}

}  // namespace selfforce::solver2d::detail
#endif
