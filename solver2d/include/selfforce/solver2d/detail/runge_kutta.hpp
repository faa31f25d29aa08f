#pragma once

#include <vector>

#include <selfforce/solver2d/detail/evolution.hpp>

namespace selfforce::solver2d::detail {

/// The classical Runge-Kutta step. For a linear system with a constant source it is
///   y + h F(y + h/2 F(y + h/3 F(y + h/4 F(y)))).
/// Each thread takes a block of rows, and every row sees the same arithmetic whatever the number of threads.
class RungeKutta {
 public:
  RungeKutta(const Dynamics& dynamics, int threads);
  ~RungeKutta();

  /// Advances `rows` of `state` by h, with the source times `drive`. With feedback, they must be all rows.
  void step(State& state, double h, double drive, RowRange rows);

 private:
  class Wavefront;

  /// The feedback couples distant rows, so each stage must end before the next begins.
  void step_by_stages(State& state, double h, double drive);

  const Dynamics& dynamics_;
  int threads_;
  Team team_;
  std::vector<Wavefront> wavefronts_;  ///< one for each thread
  State first_, second_;               ///< for step_by_stages()
};

}  // namespace selfforce::solver2d::detail
