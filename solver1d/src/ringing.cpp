#include <algorithm>
#include <cmath>
#include <complex>
#include <limits>
#include <numbers>
#include <string>
#include <vector>

#include <selfforce/background/errors.hpp>
#include <selfforce/background/fit.hpp>
#include <selfforce/solver1d/solver.hpp>

#include "evolution.hpp"

namespace selfforce::solver1d {
namespace {

using Complex = std::complex<double>;

/// The zeros of z^n - sum over k of c[k] z^k, by Durand and Kerner's iteration.
std::vector<Complex> roots(const std::vector<double>& c) {
  std::vector<Complex> z;
  for (std::size_t k = 0; k < c.size(); ++k) {
    z.push_back(std::polar(0.9, 0.3 + 2 * std::numbers::pi * double(k) / double(c.size())));
  }
  for (int sweep = 0; sweep < 500; ++sweep) {
    for (Complex& root : z) {
      Complex value = 1, slope = 1;
      for (std::size_t k = c.size(); k-- > 0;) value = value * root - c[k];
      for (const Complex& other : z) slope *= &other == &root ? 1.0 : root - other;
      root -= value / slope;
    }
  }
  return z;
}

/// The frequencies in a vacuum evolution, by Prony's method: a sum of damped oscillations obeys a linear
/// recurrence, here of order `order`, whose characteristic roots give them.
std::vector<Complex> spectrum(int l, Parity parity, int degree, int order, double start) {
  // Samples are a sixth of a period apart, judging the period by the light ring's.
  constexpr int steps_per_sample = 8;
  const double spacing = std::sqrt(27.0) / (l + 0.5), end = start + 90;
  detail::Evolution evolution{{l, parity}, {parity == Parity::even ? l : l - 1}, degree, 0.1};
  evolution.step = spacing / steps_per_sample;
  evolution.steps = static_cast<int>(end / evolution.step);
  evolution.vacuum = evolution.field_history = true;
  TaskContext context;
  const Record record = detail::run(CircularOrbit<>(3.5), evolution, context);

  std::vector<std::vector<double>> history;
  std::vector<double> next, row_weights;
  const auto first = static_cast<int>(start / evolution.step);
  for (const int field : evolution.sector.fields()) {
    const std::vector<double>& h = record.at("worldline/h" + std::to_string(field + 1) + "_re");
    for (int n = first; n + order * steps_per_sample <= evolution.steps; n += steps_per_sample / 2) {
      history.emplace_back();
      double size = 0;
      for (int k = 0; k < order; ++k) {
        history.back().push_back(h[n + k * steps_per_sample]);
        size = std::max(size, std::abs(history.back().back()));
      }
      next.push_back(h[n + order * steps_per_sample]);
      row_weights.push_back(1 / size);
    }
  }
  const LinearFit<double> fit(history, row_weights);
  std::vector<double> recurrence;
  for (int k = 0; k < order; ++k) recurrence.push_back(fit.coefficient(k, next));

  std::vector<Complex> frequencies;
  for (const Complex& root : roots(recurrence)) {
    // The trapezoidal rule multiplies exp(s tau) by (2 + s step)/(2 - s step) in a step, and s = -i omega.
    const Complex z = std::pow(root, 1.0 / steps_per_sample);
    frequencies.push_back(Complex(0, 2 / evolution.step) * (z - 1.0) / (z + 1.0));
  }
  return frequencies;
}

}  // namespace

ComplexEstimate<> quasinormal_frequency(int l, Parity parity) {
  constexpr int highest_l = 6;
  if (l < 2 || l > highest_l) {
    throw InvalidSetting(
        "l", l, "the ringing can be told from that of the gauge modes for l = 2 to 6; choose one of those");
  }
  // The gauge and constraint modes ring too, but die sooner. Roots that move between two fits are artefacts.
  const std::vector<Complex> best = spectrum(l, parity, 22, 30, 40), rival = spectrum(l, parity, 20, 26, 35);
  ComplexEstimate<> slowest{0, -std::numeric_limits<double>::infinity(), 0};
  for (const Complex& omega : best) {
    double distance = std::numeric_limits<double>::infinity();
    for (const Complex& other : rival) distance = std::min(distance, std::abs(omega - other));
    if (distance < 1e-3 && omega.real() > 0.1 && omega.imag() > slowest.im) {
      slowest = {omega.real(), omega.imag(), 3 * distance};
    }
  }
  if (!std::isfinite(slowest.im))
    throw RunFailure("no ringing was found in the mode l = " + std::to_string(l));
  return slowest;
}

}  // namespace selfforce::solver1d
