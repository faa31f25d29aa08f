#include <selfforce/background/fit.hpp>

#include <complex>

#include <selfforce/background/precision.hpp>

#include "property.hpp"

namespace selfforce {
namespace {

using testing::check_property, testing::draw_integer, testing::draw_logarithmic, testing::draw_uniform;
using Complex = std::complex<double>;

Complex draw_complex() { return {draw_uniform(-1, 1), draw_uniform(-1, 1)}; }

TEST(LinearFit, RecoversItsOwnModelHoweverTheColumnsAreScaled) {
  check_property([] {
    const int functions = draw_integer(1, 6), samples = draw_integer(2 * functions + 2, 30);
    std::vector<std::vector<double>> basis(samples);
    std::vector<double> y(samples), weights(samples), scales, coefficients;
    for (int k = 0; k < functions; ++k) {
      scales.push_back(draw_logarithmic(1e-30, 1e30));
      coefficients.push_back(draw_uniform(-1, 1));
    }
    for (int i = 0; i < samples; ++i) {
      weights[i] = draw_uniform(0.5, 2);
      for (int k = 0; k < functions; ++k) {
        const double shape = std::cos(3.0 * k * i / samples);
        basis[i].push_back(scales[k] * shape);
        y[i] += coefficients[k] * shape;
      }
    }
    const LinearFit<double> fit(basis, weights);
    for (int k = 0; k < functions; ++k) {
      RC_ASSERT(std::abs(fit.coefficient(k, y) * scales[k] - coefficients[k]) < 1e-13);  // condition below 10
    }
  });
}

TEST(LinearFit, WeightedResidualIsOrthogonalToTheBasis) {
  check_property([] {
    const int functions = draw_integer(1, 4), samples = draw_integer(2 * functions + 2, 16);
    std::vector<std::vector<Complex>> basis(samples);
    std::vector<Complex> y, weights;
    for (int i = 0; i < samples; ++i) {
      y.push_back(draw_complex());
      weights.emplace_back(draw_uniform(0.5, 2));
      for (int k = 0; k < functions; ++k) basis[i].push_back(std::polar(1.0, 5.0 * k * i / samples));
    }
    const LinearFit<Complex> fit(basis, weights);
    for (int k = 0; k < functions; ++k) {
      Complex overlap = 0;
      for (int i = 0; i < samples; ++i) {
        Complex residual = y[i];
        for (int j = 0; j < functions; ++j) residual -= fit.coefficient(j, y) * basis[i][j];
        overlap += std::norm(weights[i]) * std::conj(basis[i][k]) * residual;
      }
      RC_ASSERT(std::abs(overlap) < 1e-13);
    }
  });
}

/// The error of the leading coefficient of a mode-sum tail in 1/l^2, whose fit has a condition number of 1e9.
template <class Real>
double tail_fit_error() {
  std::vector<std::vector<Real>> basis;
  std::vector<Real> y;
  for (int l = 20; l <= 40; ++l) {
    basis.emplace_back();
    y.emplace_back(0);
    for (int k = 1; k <= 8; ++k) {
      basis.back().push_back(pow(Real(20) / l, 2 * k));
      y.back() += basis.back().back() / k;
    }
  }
  return static_cast<double>(abs(LinearFit<Real>(basis).coefficient(0, y) - 1));
}

TEST(LinearFit, LosesOnlyItsConditionNumberInExtendedPrecision) {
  EXPECT_LT(tail_fit_error<Quad>(), 1e-25);
  EXPECT_LT(tail_fit_error<Digits50>(), 1e-41);
}

TEST(LinearFit, RefusesTooFewSamples) {
  using Basis = std::vector<std::vector<double>>;
  EXPECT_THROW(LinearFit<double>(Basis{{1.0, 2.0}}), std::invalid_argument);
  EXPECT_THROW(LinearFit<double>(Basis{}), std::invalid_argument);
}

}  // namespace
}  // namespace selfforce
