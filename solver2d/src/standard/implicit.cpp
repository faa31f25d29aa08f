#include <selfforce/solver2d/detail/implicit.hpp>

#include <cmath>

#include <selfforce/background/fit.hpp>

namespace selfforce::solver2d::detail {
namespace {

constexpr int max_iterations = 24;

}  // namespace

// With the feedback, the operator is P + rate Z a^T for modes Z and amplitudes a. Its inverse is
//   (1 - R a^T) P^-1,   R = P^-1 Z (1/rate + a^T P^-1 Z)^-1.
ImplicitStepper::ImplicitStepper(const Dynamics& dynamics, double time_step, int threads)
    : dynamics_(dynamics),
      time_step_(time_step),
      team_(threads),
      preconditioner_(dynamics.system, 1 / time_step, team_),
      work_(dynamics.system.shape()) {
  const Feedback& feedback = dynamics.feedback;
  const std::size_t count = feedback.modes.size();
  if (count == 0) return;
  std::vector<State> images(count, work_);
  std::vector<std::vector<double>> matrix(count, std::vector<double>(count));
  for (std::size_t j = 0; j < count; ++j) {
    preconditioner_.apply(feedback.modes[j], images[j]);
    for (std::size_t k = 0; k < count; ++k) matrix[k][j] = evaluate(feedback.amplitudes[k], images[j]);
    matrix[j][j] += 1 / feedback.rate;
  }
  const LinearFit<double> inverse(matrix);
  responses_.assign(count, work_);
  for (std::size_t k = 0; k < count; ++k) {
    for (std::size_t j = 0; j < count; ++j) add_scaled(inverse.influence(j)[k], images[j], responses_[k]);
  }
}

void ImplicitStepper::precondition(const State& in, State& out) {
  preconditioner_.apply(in, out);
  std::vector<double> amplitudes;
  for (const Functional& amplitude : dynamics_.feedback.amplitudes)
    amplitudes.push_back(evaluate(amplitude, out));
  for (std::size_t k = 0; k < responses_.size(); ++k) add_scaled(-amplitudes[k], responses_[k], out);
}

// GMRES (Saad & Schultz 1986), preconditioned from the left so that its residual estimates the error.
int ImplicitStepper::step(State& state, double accuracy, TaskContext& context) {
  const auto next_vector = [&](int k) -> State& {
    if (std::ssize(krylov_) <= k) krylov_.emplace_back(state.shape());
    precondition(work_, krylov_[k]);
    return krylov_[k];
  };
  dynamics_.apply(state, state, work_, 0, 1, 1, team_);
  // The basis is orthogonal but not normalised: squares[k] is the squared norm of krylov_[k].
  const State& estimate = next_vector(0);
  std::vector<double> squares{dot(estimate, estimate)};
  if (!(squares[0] > 0)) return 0;

  std::vector<std::vector<double>> hessenberg(1);
  std::vector<double> target{1}, solution;
  int k = 0;
  for (double residual = 1; residual > accuracy && k < max_iterations; ++k) {
    context.advance(0);
    dynamics_.apply(krylov_[k], krylov_[k], work_, 1 / time_step_, -1, 0, team_);
    State& next = next_vector(k + 1);
    hessenberg.emplace_back(k, 0.0);
    for (int i = 0; i <= k; ++i) {
      hessenberg[i].push_back(dot(krylov_[i], next) / squares[i]);
      add_scaled(-hessenberg[i][k], krylov_[i], next);
    }
    hessenberg[k + 1].push_back(1);
    squares.push_back(dot(next, next));
    target.push_back(0);

    std::vector<double> norms;
    for (const double square : squares) norms.push_back(std::sqrt(square / squares[0]));
    const LinearFit<double> fit(hessenberg, norms);
    solution.resize(k + 1);
    for (int j = 0; j <= k; ++j) solution[j] = fit.coefficient(j, target);
    residual = 0;
    for (int i = 0; i <= k + 1; ++i) {
      double miss = target[i];
      for (int j = 0; j <= k; ++j) miss -= hessenberg[i][j] * solution[j];
      residual = std::hypot(residual, miss * norms[i]);
    }
  }
  for (int j = 0; j < k; ++j) add_scaled(solution[j], krylov_[j], state);
  return k;
}

}  // namespace selfforce::solver2d::detail
