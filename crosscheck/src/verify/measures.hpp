#pragma once

#include <cmath>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include <selfforce/crosscheck/compare.hpp>
#include <selfforce/reference/tables.hpp>
#include <selfforce/solver1d/solver.hpp>
#include <selfforce/solver2d/solver.hpp>

// The runs that the checks share, and the ways in which they measure them.

namespace selfforce::crosscheck::detail {

/// The orbit of the checks that need no table. No table lists it.
inline constexpr double generic_r0 = 7.3;
/// The orbit of the checks against reference values.
inline constexpr double tabulated_r0 = 7;

enum class Method { solver2d, time, frequency };

/// The runs that several checks share. Each is made when it is first asked for.
class Runs {
 public:
  explicit Runs(Executor& executor) : executor_(executor) {}

  Executor& executor() const { return executor_; }
  const SelfForce<>& totals(Method method, const Geodesic& orbit, double tolerance = default_tolerance);
  const SelfForce<>& totals(Method method, double r0, double tolerance = default_tolerance) {
    return totals(method, CircularOrbit<>(r0), tolerance);
  }
  /// Beside the frequency domain, with the corrections.
  const Comparison& comparison(const Geodesic& orbit, int m);
  const Comparison& comparison(int m) { return comparison(CircularOrbit<>(generic_r0), m); }
  /// On coarse grids.
  const solver2d::Mode& eccentric_mode(const Geodesic& orbit, int m);
  solver2d::Mode m_mode(int m, const solver2d::Settings& settings, double r0 = generic_r0) const {
    return solver2d::evolve(CircularOrbit<>(r0), m, settings, executor_);
  }
  solver1d::Mode<> lm_mode(int l, int m, const solver1d::Settings& settings, double r0 = generic_r0) const {
    return solver1d::evolve(CircularOrbit<>(r0), l, m, settings, executor_);
  }

 private:
  Executor& executor_;
  std::map<std::tuple<Method, std::string, double>, SelfForce<>> totals_;
  std::map<std::pair<std::string, int>, Comparison> comparisons_;
  std::map<std::pair<std::string, int>, solver2d::Mode> modes_;
};

/// The largest modulus of some numbers. Unlike std::max it keeps a NaN, and it is NaN if there were none.
class Largest {
 public:
  template <class T>
  Largest& add(const T& x) {
    const double size = std::abs(x);
    if (empty_ || size > value_ || std::isnan(size)) value_ = size;
    empty_ = false;
    return *this;
  }
  operator double() const { return value_; }  // NOLINT(google-explicit-constructor): it stands for the number

 private:
  double value_ = std::nan("");
  bool empty_ = true;
};

using Measure = std::function<double(Runs&)>;

/// A tabulated value, with the error in the column <column>_error.
Estimate<> with_error(const reference::Row& row, const std::string& column);

/// The gap in units of the two bars together, which is above 1 if a bar misses the truth.
double bars_apart(const Estimate<>& x, const Estimate<>& y);

/// The gap in H, F_t and F_r, on the scales to which a tolerance refers.
double relative_gap(const Observables<>& a, const Observables<>& b);

/// The larger of bars_apart(), over every total and phase, and the bars in units of the tolerance.
double holds(const SelfForce<>& result, const SelfForce<>& truth, double tolerance);

/// A comparison's largest difference, or infinity unless its bars prove agreement.
template <class Rows>
double proven_difference(const Rows& rows) {
  Largest difference;
  for (const auto& row : rows) difference.add(row.verdict == Verdict::agree ? row.difference : HUGE_VAL);
  return difference;
}

/// How far the 2+1D totals move from the default's. Two runs that each hold a tolerance may differ by the
/// sum.
Measure change_with(const Geodesic& orbit, const solver2d::Settings& settings);

/// The proven_difference() of one correction of the crosscheck.
Measure correction(const Geodesic& orbit, int m, const std::string& name);

enum class Charge { energy, angular_momentum, both };

/// The largest error of a measured charge, over the particle's.
double charge_gap(const Comparison& comparison, const Geodesic& orbit, Charge which = Charge::both);

}  // namespace selfforce::crosscheck::detail
