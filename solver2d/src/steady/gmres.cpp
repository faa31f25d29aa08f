#include "steady/gmres.hpp"

#include <cmath>
#include <utility>

#include <selfforce/background/fit.hpp>

namespace selfforce::solver2d::detail {
namespace {

using Matrix = std::vector<std::vector<double>>;

/// Finds the `weights` of the basis vectors that leave the least residual, and returns that. The squared norm
/// of vector k is squares[k].
double minimise_residual(const Matrix& hessenberg, const std::vector<double>& squares,
                         std::vector<double>& weights) {
  std::vector<double> norms, target(squares.size());
  target[0] = 1;
  for (const double square : squares) norms.push_back(std::sqrt(square / squares[0]));
  const LinearFit<double> fit(hessenberg, norms);
  weights.resize(squares.size() - 1);
  for (std::size_t j = 0; j < weights.size(); ++j) weights[j] = fit.coefficient(j, target);

  double residual = 0;
  for (std::size_t i = 0; i < squares.size(); ++i) {
    double miss = target[i];
    for (std::size_t j = 0; j < weights.size(); ++j) miss -= hessenberg[i][j] * weights[j];
    residual = std::hypot(residual, miss * norms[i]);
  }
  return residual;
}

}  // namespace

Gmres::Gmres(LinearMap apply, LinearMap precondition, int most_iterations)
    : apply_(std::move(apply)), precondition_(std::move(precondition)), most_iterations_(most_iterations) {}

State& Gmres::set_basis(int k, const State& image) {
  if (std::ssize(basis_) <= k) basis_.emplace_back(image.shape());
  precondition_(image, basis_[k]);
  return basis_[k];
}

Convergence Gmres::add_solution(State& b, double accuracy, State& x) {
  const State& estimate = set_basis(0, b);
  std::vector<double> squares{dot(estimate, estimate)}, weights;
  if (!(squares[0] > 0)) return {.residual = squares[0]};  // which is 0, or NaN

  Matrix hessenberg(1);
  Convergence reached{.residual = 1};
  for (int& k = reached.iterations; reached.residual > accuracy && k < most_iterations_; ++k) {
    apply_(basis_[k], b);
    State& next = set_basis(k + 1, b);
    hessenberg.emplace_back(k, 0.0);
    for (int i = 0; i <= k; ++i) {
      hessenberg[i].push_back(dot(basis_[i], next) / squares[i]);
      add_scaled(-hessenberg[i][k], basis_[i], next);
    }
    hessenberg[k + 1].push_back(1);
    squares.push_back(dot(next, next));
    reached.residual = minimise_residual(hessenberg, squares, weights);
  }
  for (std::size_t j = 0; j < weights.size(); ++j) add_scaled(weights[j], basis_[j], x);
  return reached;
}

}  // namespace selfforce::solver2d::detail
