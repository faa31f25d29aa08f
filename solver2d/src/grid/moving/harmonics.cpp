#include "grid/moving/harmonics.hpp"

#include <cmath>

#include <Eigen/Eigenvalues>

namespace selfforce::solver2d::detail {
namespace {

/// With S^2 = dpsi/dtau, the derivative S^2 d/dpsi - i m dphi_p/dtau is S (-i H) S^-1 for this Hermitian H.
Eigen::MatrixXcd hermitian_derivative(const Cycle& cycle) {
  const int phases = cycle.phases();
  const std::vector<double> d_anomaly = phase_derivative(phases);
  Eigen::MatrixXcd H(phases, phases);
  for (int i = 0; i < phases; ++i) {
    for (int j = 0; j < phases; ++j)
      H(i, j) = Complex(0, d_anomaly[i * phases + j] *
                               std::sqrt(cycle.moment(i).anomaly_rate * cycle.moment(j).anomaly_rate));
    H(i, i) = cycle.turning_rate(i);
  }
  return H;
}

}  // namespace

Harmonics::Harmonics(const Cycle& cycle)
    : lines_(cycle.phases() * cycle.shape().parts), line_size_(cycle.shape().part_size()) {
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXcd> solver(hermitian_derivative(cycle));
  const int phases = cycle.phases(), parts = cycle.shape().parts, first = parts == 1 ? phases / 2 : 0;
  const std::size_t amplitudes = 2 * std::size_t(phases - first);
  forward_.resize(amplitudes * lines_);
  backward_.resize(amplitudes * lines_);
  for (int k = 0; k < phases - first; ++k) {
    const bool is_static = parts == 1 && k == 0;
    frequencies_.push_back(is_static ? 0 : solver.eigenvalues()[first + k]);
    waves_.emplace_back();
    // In a real field, each other harmonic stands for its conjugate too.
    const double copies = parts == 1 && !is_static ? 2 : 1;
    for (int j = 0; j < phases; ++j) {
      const Complex wave = is_static ? 1.0 : solver.eigenvectors()(j, first + k) / std::sqrt(cycle.weight(j));
      waves_[k].push_back(wave);
      for (int part = 0; part < parts; ++part) {
        const Complex overlap = std::conj(wave) * (part == 0 ? Complex(1, 0) : Complex(0, 1));
        const std::size_t line = j * parts + part;
        for (const int half : {0, 1}) {
          const double entry = half == 0 ? overlap.real() : overlap.imag();
          const std::size_t amplitude = 2 * k + half;
          forward_[amplitude * lines_ + line] = cycle.weight(j) * entry;
          backward_[line * amplitudes + amplitude] = copies * entry;
        }
      }
    }
  }
}

void Harmonics::analyse(const double* row, double* amplitudes) const {
  mix_lines(forward_.data(), 2 * count(), lines_, row, line_size_, amplitudes);
}

void Harmonics::synthesise(const double* amplitudes, double* row) const {
  mix_lines(backward_.data(), lines_, 2 * count(), amplitudes, line_size_, row);
}

}  // namespace selfforce::solver2d::detail
