#pragma once

#include <cmath>
#include <complex>

namespace selfforce {

/// A real quantity and its absolute errors, kept apart so that the user knows what to refine.
template <class Real = double>
struct Estimate {
  Real value = 0;
  double grid_error = 0;        ///< from finite resolution, round-off included
  double relaxation_error = 0;  ///< from transients that have not died away
  double mode_tail_error = 0;   ///< from the modes that were not computed

  /// The parts are biases rather than independent noise, so they add linearly.
  double error() const { return grid_error + relaxation_error + mode_tail_error; }

  Estimate& operator+=(const Estimate& other) {
    value += other.value;
    grid_error += other.grid_error;
    relaxation_error += other.relaxation_error;
    mode_tail_error += other.mode_tail_error;
    return *this;
  }
  friend Estimate operator+(Estimate a, const Estimate& b) { return a += b; }
  friend Estimate operator*(const Real& factor, const Estimate& a) {
    const double size = std::abs(static_cast<double>(factor));
    return {factor * a.value, size * a.grid_error, size * a.relaxation_error, size * a.mode_tail_error};
  }
};

/// A complex quantity and a bound on the modulus of its error.
template <class Real = double>
struct ComplexEstimate {
  Real re = 0, im = 0;
  double error = 0;
};

enum class Verdict { agree, disagree, inconclusive };

/// Judges two values that lie `gap` apart and whose error bars add up to `bars`.
/// Bars wider than `target` prove no agreement, and nothing that is not finite ever agrees.
inline Verdict judge(double gap, double bars, double target) {
  if (!std::isfinite(gap) || gap > bars) return Verdict::disagree;
  return bars <= target ? Verdict::agree : Verdict::inconclusive;
}

}  // namespace selfforce
