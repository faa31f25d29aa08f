#pragma once

#include <vector>

#include <selfforce/solver2d/detail/evolution.hpp>
#include <selfforce/solver2d/detail/preconditioner.hpp>

namespace selfforce::solver2d::detail {

/// Backward-Euler steps of the same equations that RK4 steps. One step of length h multiplies a transient
/// exp(lambda tau) by 1/(1 - h lambda), and leaves the steady solution alone, so a few long steps end them
/// all.
class ImplicitStepper {
 public:
  ImplicitStepper(const Dynamics& dynamics, double time_step, int threads);

  /// Solves (1/h - J) change = F(state) to the given relative accuracy, and adds the change.
  /// Returns the number of iterations that this took.
  int step(State& state, double accuracy, TaskContext& context);

 private:
  /// The preconditioner, with the feedback added by Woodbury's identity.
  void precondition(const State& in, State& out);

  const Dynamics& dynamics_;
  double time_step_;
  Team team_;
  Preconditioner preconditioner_;
  std::vector<State> responses_;  ///< to the feedback's modes
  std::vector<State> krylov_;
  State work_;
};

}  // namespace selfforce::solver2d::detail
