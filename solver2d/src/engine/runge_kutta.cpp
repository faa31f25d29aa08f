#include <selfforce/solver2d/detail/runge_kutta.hpp>

#include <algorithm>
#include <array>

#include <selfforce/solver2d/detail/team.hpp>

namespace selfforce::solver2d::detail {
namespace {

constexpr int stages = 4;

/// With fewer points than this for each, threads lose more by waiting for each other than they gain.
constexpr int points_per_thread = 4000;

/// Block k of `count` nearly equal ones.
RowRange block_of(RowRange rows, int k, int count) {
  const auto edge = [&](long e) {
    return rows.first + static_cast<int>((rows.last - rows.first) * e / count);
  };
  return {edge(k), edge(k + 1)};
}

}  // namespace

/// Sweeps the four stages over a block of rows together, each a stencil's reach behind the one before. A
/// stage then needs only a ring of a few rows, which stays in the cache, and the state passes through memory
/// once.
class RungeKutta::Wavefront {
 public:
  explicit Wavefront(const Dynamics& dynamics)
      : system_(dynamics.system),
        source_(dynamics.source),
        row_size_(system_.shape().row_size()),
        rings_(row_size_ * (stages - 1) * system_.stencil()),
        halo_(row_size_ * 2 * stages * system_.stencil()) {}

  /// Copies the rows around `block` that its stages depend on, since a neighbour is about to overwrite them.
  void prepare(State& state, RowRange block) {
    state_ = &state;
    needed_.fill(block);
    if (block.first >= block.last) return;
    for (int s = stages; s > 0; --s) {
      needed_[s - 1] = {system_.rows[needed_[s].first].first,
                        system_.rows[needed_[s].last - 1].first + system_.stencil()};
    }
    for (const RowRange side :
         {RowRange{needed_[0].first, block.first}, RowRange{block.last, needed_[0].last}}) {
      for (int i = side.first; i < side.last; ++i)
        std::copy_n(state.line(i, field, 0, 0), row_size_, row_of(0, i));
    }
  }

  void sweep(double h, double drive) {
    const FlushSubnormals flush;
    std::array<int, stages + 1> next{};
    for (int s = 0; s <= stages; ++s) next[s] = needed_[s].first;
    const auto ready = [&](int s) {
      return s == 1 || next[s - 1] >= system_.rows[next[s]].first + system_.stencil();
    };
    // The latest stage that can go does, so no row of a ring is overwritten while it is still needed.
    while (next[stages] < needed_[stages].last) {
      int s = stages;
      while (!ready(s)) --s;
      update(s, next[s]++, h, drive, next[1] + system_.reach + 1);
    }
  }

 private:
  /// Row i after s stages. The last stage writes over the state.
  double* row_of(int s, int i) {
    if (s != 0 && s != stages)
      return &rings_[row_size_ * ((s - 1) * system_.stencil() + i % system_.stencil())];
    const RowRange block = needed_[stages];
    if (i >= block.first && i < block.last) return state_->line(i, field, 0, 0);
    return &halo_[row_size_ * (i - needed_[0].first - (i < block.first ? 0 : block.last - block.first))];
  }

  void update(int s, int i, double h, double drive, int coming_row) {
    RowStage stage{.row = i,
                   .base = row_of(0, i),
                   .source = source_.line(i, 0, 0),
                   .out = row_of(s, i),
                   .step = h / (stages + 1 - s),
                   .drive = source_.covers(i) ? drive : 0};
    for (int k = 0; k < system_.stencil(); ++k) stage.in[k] = row_of(s - 1, system_.rows[i].first + k);
    if (coming_row < needed_[0].last) stage.ahead = row_of(0, coming_row) + (s - 1) * row_size_ / stages;
    vector_kernel_row(system_, stage);
  }

  const System& system_;
  const Source& source_;
  std::ptrdiff_t row_size_;
  AlignedVector rings_, halo_;
  State* state_ = nullptr;
  std::array<RowRange, stages + 1> needed_{};  ///< the rows that must exist after each number of stages
};

RungeKutta::RungeKutta(const Dynamics& dynamics, int threads) : dynamics_(dynamics) {
  const Shape shape = dynamics.system.shape();
  threads_ = std::max(1, std::min(threads, shape.rows * shape.columns / points_per_thread));
  team_ = std::make_unique<Team>(threads_);
  if (dynamics.feedback.modes.empty()) {
    for (int k = 0; k < threads_; ++k) wavefronts_.emplace_back(dynamics);
  } else {
    first_ = second_ = State(shape);
  }
}

RungeKutta::~RungeKutta() = default;

void RungeKutta::step(State& state, double h, double drive, RowRange rows) {
  if (wavefronts_.empty()) return step_by_stages(state, h, drive);
  team_->run([&](int k) { wavefronts_[k].prepare(state, block_of(rows, k, threads_)); });
  team_->run([&](int k) { wavefronts_[k].sweep(h, drive); });
}

void RungeKutta::step_by_stages(State& state, double h, double drive) {
  const auto stage = [&](const State& in, State& out, double step) {
    team_->run([&](int k) {
      const RowRange rows = block_of({0, state.shape().rows}, k, threads_);
      vector_kernel(dynamics_.system, Stage{in, state, out, 1, step, dynamics_.source, drive, rows});
    });
    dynamics_.feedback.add(step, in, out);
  };
  stage(state, first_, h / 4);
  stage(first_, second_, h / 3);
  stage(second_, first_, h / 2);
  stage(first_, state, h);
}

}  // namespace selfforce::solver2d::detail
