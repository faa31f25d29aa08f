#include <selfforce/solver2d/detail/kernel.hpp>

#include <utility>

#ifdef __SSE2__
#include <xmmintrin.h>
#endif

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/vector_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "engine/pack-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace selfforce::solver2d::detail::HWY_NAMESPACE {
namespace {

// The kernel is limited by how often it touches the cache, so it works on one vector of columns of all ten
// components at a time, and keeps their sums in registers. Each weight is loaded once for several components.
// Polar neighbours come from shifting aligned vectors, and ghost points are folded into the weights.

/// Visits the same columns of the ten lines in turn.
template <class T>
struct Lines {
  T* at;
  std::ptrdiff_t line_size;

  HWY_INLINE T* next() { return std::exchange(at, opaque(at + line_size)); }
};
using Input = Lines<const double>;

/// The wave operator so far, and the derivatives that the coupling needs.
struct Sums {
  Components<Pack> wave, d_radial, d_theta;
};

template <bool ingoing, int reach>
HWY_INLINE void add_radial_stencils(const Row& row, const RowStage& stage, std::ptrdiff_t start,
                                    const Shape& shape, Sums& sums) {
#pragma GCC unroll 1
  for (int k = 0; k <= 2 * reach; ++k) {
    Input neighbour{stage.in[k] + start, shape.line_size()};
    const std::ptrdiff_t to_rate = shape.slot_size();
#pragma GCC unroll 10
    for (int c = 0; c < component_count; ++c) {
      const double* at = neighbour.next();
      const Pack U = load_once(at);
      sums.d_radial[c] += row.d_radial[k] * U;
      sums.wave[c] += row.on_field[k] * U;
      if (ingoing) sums.wave[c] = computed(sums.wave[c]) + row.on_rate[k] * load(at + to_rate);
    }
  }
}

/// The vectors of a line that a polar stencil touches.
template <int reach>
struct Window {
  static constexpr int side = (reach + lanes - 1) / lanes;
  std::array<Pack, 2 * side + 1> vectors;

  /// Whatever lies outside the line meets a zero weight. After it come other lines; before it, maybe nothing.
  HWY_INLINE Window(const double* line, int j) {
#pragma GCC unroll 5
    for (int v = 0; v <= 2 * side; ++v)
      vectors[v] = load_once(line + (v < side ? HWY_MAX(0, j + (v - side) * lanes) : j + (v - side) * lanes));
  }

  /// The columns from j - reach + k.
  template <int k>
  HWY_INLINE Pack point() const {
    constexpr int first = side * lanes - reach + k;
    if constexpr (first % lanes == 0) {
      return vectors[first / lanes];
    } else {
      return shifted<first % lanes>(vectors[first / lanes], vectors[first / lanes + 1],
                                    std::make_index_sequence<lanes>());
    }
  }
};

/// The polar stencils of some components that have the same ghost points.
template <int reach, int... components>
struct PolarStencils {
  static constexpr int count = sizeof...(components);
  static constexpr std::array<int, count> members{components...};

  HWY_INLINE static void add(const Columns& columns, double angular, const double* lines,
                             std::ptrdiff_t line_size, int j, Sums& sums) {
    const double* weights =
        &columns.folded[columns.folded_table[j / widest_vector][members[0]] + j % widest_vector];
    const std::array<Window<reach>, count> windows{
        Window<reach>(opaque(lines + components * line_size), j)...};
    std::array<Pack, count> slope{}, laplacian{};
    add_points<0>(weights, windows, slope, laplacian);
#pragma GCC unroll 3
    for (int n = 0; n < count; ++n) {
      sums.d_theta[members[n]] = slope[n];
      sums.wave[members[n]] += angular * laplacian[n];
    }
  }

  template <int k>
  HWY_INLINE static void add_points(const double* weights, const std::array<Window<reach>, count>& windows,
                                    std::array<Pack, count>& slope, std::array<Pack, count>& laplacian) {
    const Pack on_slope = load_once(weights), on_laplacian = load_once(weights + widest_vector);
#pragma GCC unroll 3
    for (int n = 0; n < count; ++n) {
      const Pack U = windows[n].template point<k>();
      slope[n] = k == 0 ? on_slope * U : slope[n] + on_slope * U;
      laplacian[n] = k == 0 ? on_laplacian * U : laplacian[n] + on_laplacian * U;
    }
    if constexpr (k < 2 * reach)
      add_points<k + 1>(weights + std::ptrdiff_t{2} * widest_vector, windows, slope, laplacian);
  }
};

template <Equations equations, int reach>
HWY_NOINLINE void update_row(const System& system, const RowStage& stage, int first_part, int last_part) {
  using namespace component;
  const Shape shape = system.shape();
  const std::ptrdiff_t line_size = shape.line_size(), part_size = component_count * line_size,
                       to_rate = shape.slot_size();
  const Columns& columns = system.columns;
  const Row row = system.rows[stage.row];
  const double keep = stage.keep, step = stage.step;
  const double* const centre = stage.in[stage.row - row.first];
  const double* ahead = stage.ahead;

  for (int j = 0; j < shape.columns; j += lanes) {
    for (int part = first_part; part < last_part; ++part) {
      const std::ptrdiff_t start = part * part_size + j;
      for (int k = 0; ahead != nullptr && k < component_count / 2; ++k, ahead += lanes)
        __builtin_prefetch(ahead, 0, 2);

      Sums sums;
#pragma GCC unroll 10
      for (int c = 0; c < component_count; ++c) sums.wave[c] = sums.d_radial[c] = Pack{};
      if (stage.drive != 0) {
        Input source{stage.source + start, line_size};
#pragma GCC unroll 10
        for (int c = 0; c < component_count; ++c) sums.wave[c] = stage.drive * load(source.next());
      }
      add_radial_stencils<equations == Equations::ingoing, reach>(system.rows[stage.row], stage, start, shape,
                                                                  sums);
      const double* lines = centre + part * part_size;
      PolarStencils<reach, tt, tr, rr>::add(columns, row.angular, lines, line_size, j, sums);
      PolarStencils<reach, tth, rth>::add(columns, row.angular, lines, line_size, j, sums);
      PolarStencils<reach, tph, rph>::add(columns, row.angular, lines, line_size, j, sums);
      PolarStencils<reach, thth, phph>::add(columns, row.angular, lines, line_size, j, sums);
      PolarStencils<reach, thph>::add(columns, row.angular, lines, line_size, j, sums);

      FieldJet<Pack> jet;
      const Pack m_csc = load(&columns.m_csc[j]);
      Input here{centre + start, line_size};
#pragma GCC unroll 10
      for (int c = 0; c < component_count; ++c) {
        const double* at = here.next();
        jet.value[c] = load(at);
        jet.rate[c] = load(at + to_rate);
        jet.d_radial[c] = sums.d_radial[c];
        jet.d_theta[c] = sums.d_theta[c];
        jet.d_phi[c] = double(azimuthal_sign(c)) * (m_csc * jet.value[c]);
      }
      const Components<Pack> coupled =
          coupling<equations>(row, Angles<Pack>{load(&columns.cot[j]), load(&columns.csc2[j])}, jet);
#pragma GCC unroll 10
      for (int c = 0; c < component_count; ++c) sums.wave[c] = computed(sums.wave[c] + coupled[c]);

      // i omega times the other part. For m = 0, omega vanishes.
      const double turn = part == 0 ? -system.omega : system.omega;
      Input rates{opaque(centre + start + to_rate), line_size}, base{stage.base + start, line_size};
      Input other{centre + (shape.parts - 1 - part) * part_size + j, line_size};
      Lines<double> out{stage.out + start, line_size};
#pragma GCC unroll 10
      for (int c = 0; c < component_count; ++c) {
        const double *turned = other.next(), *old = base.next();
        const Pack dU = load(rates.next()) + turn * load(turned),
                   dV = sums.wave[c] + turn * load(turned + to_rate);
        const Pack U = keep * load(old) + step * dU, V = keep * load(old + to_rate) + step * dV;
        double* at = out.next();
        store(U, at);
        store(V, at + to_rate);
      }
    }
  }
}

}  // namespace

void run_row(const System& system, const RowStage& stage, int first_part, int last_part) {
  switch (system.equations) {
    case Equations::ingoing:
      return update_row<Equations::ingoing, 4>(system, stage, first_part, last_part);
    case Equations::paper_damped:
      return update_row<Equations::paper_damped, 2>(system, stage, first_part, last_part);
    case Equations::paper_undamped:
      return update_row<Equations::paper_undamped, 2>(system, stage, first_part, last_part);
    case Equations::paper_generalized:
      return update_row<Equations::paper_generalized, 2>(system, stage, first_part, last_part);
  }
}

}  // namespace selfforce::solver2d::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace selfforce::solver2d::detail {

HWY_EXPORT(run_row);

void vector_kernel_row(const System& system, const RowStage& stage) {
  HWY_DYNAMIC_DISPATCH(run_row)(system, stage, 0, system.shape().parts);
}

void vector_kernel(const System& system, const Stage& stage) {
  const FlushSubnormals flush;
  const Shape shape = system.shape();
  RowStage one{.keep = stage.keep, .step = stage.step};
  // One part at a time, so that the rows under the stencil stay in the first cache on the usual grids.
  for (int part = 0; part < shape.parts; ++part) {
    for (int i = stage.rows.first; i < stage.rows.last; ++i) {
      one.row = i;
      one.base = stage.base.values().data() + i * shape.row_size();
      one.out = stage.out.values().data() + i * shape.row_size();
      one.drive = stage.source.covers(i) ? stage.drive : 0;
      if (one.drive != 0) one.source = stage.source.line(i, 0, 0);
      const double* first = stage.in.values().data() + system.rows[i].first * shape.row_size();
      for (int k = 0; k < system.stencil(); ++k) one.in[k] = first + k * shape.row_size();
      HWY_DYNAMIC_DISPATCH(run_row)(system, one, part, part + 1);
    }
  }
}

#ifdef __SSE2__
FlushSubnormals::FlushSubnormals() : saved_(_mm_getcsr()) {
  constexpr unsigned flush_to_zero = 0x8000, denormals_are_zero = 0x40;
  _mm_setcsr(saved_ | flush_to_zero | denormals_are_zero);
}
FlushSubnormals::~FlushSubnormals() { _mm_setcsr(saved_); }
#else
FlushSubnormals::FlushSubnormals() = default;
FlushSubnormals::~FlushSubnormals() = default;
#endif

}  // namespace selfforce::solver2d::detail
#endif
