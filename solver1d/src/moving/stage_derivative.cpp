#include <Eigen/Eigenvalues>

#include <selfforce/background/fit.hpp>

#include "moving/radau.hpp"

namespace selfforce::solver1d::detail {
namespace {

StageMatrix as_stage_matrix(const Eigen::MatrixXcd& mixing) {
  StageMatrix real{};
  for (int j = 0; j < moments; ++j) {
    double *from_real = &real[std::size_t(j) * stage_width], *from_imaginary = from_real + real.size() / 2;
    for (int k = 0; k < moments; ++k) {
      from_real[k] = from_imaginary[moments + k] = mixing(k, j).real();
      from_real[moments + k] = mixing(k, j).imag();
      from_imaginary[k] = -mixing(k, j).imag();
    }
  }
  return real;
}

/// The fit inverts a square matrix, and spares the compiler another of Eigen's decompositions.
Eigen::MatrixXcd inverse_of(const Eigen::MatrixXcd& matrix) {
  std::vector<std::vector<std::complex<double>>> rows;
  for (int k = 0; k < moments; ++k) rows.emplace_back(matrix.row(k).begin(), matrix.row(k).end());
  const LinearFit<std::complex<double>> fit(rows);
  return Eigen::MatrixXcd::NullaryExpr(moments, moments,
                                       [&](Eigen::Index k, Eigen::Index j) { return fit.influence(k)[j]; });
}

}  // namespace

StageDerivative::StageDerivative(const RadauStep& step, int m) {
  Eigen::MatrixXcd rate(moments, moments);
  for (int k = 0; k < moments; ++k) {
    for (int j = 0; j < moments; ++j)
      rate(k, j) = {step.d_dtau[k][j + 1], j == k ? -m * step.stages[k].dphi_dtau : 0};
  }
  const Eigen::ComplexEigenSolver<Eigen::MatrixXcd> eigen(rate);
  matrix = as_stage_matrix(rate);
  from_eigenbasis = as_stage_matrix(eigen.eigenvectors());
  to_eigenbasis = as_stage_matrix(inverse_of(eigen.eigenvectors()));
  for (int k = 0; k < moments; ++k) {
    eigenvalues[k] = eigen.eigenvalues()[k].real();
    eigenvalues[moments + k] = eigen.eigenvalues()[k].imag();
  }
}

}  // namespace selfforce::solver1d::detail
