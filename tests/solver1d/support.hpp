#pragma once

#include <algorithm>
#include <cmath>
#include <complex>

#include <gtest/gtest.h>

#include <selfforce/reference/tables.hpp>
#include <selfforce/solver1d/solver.hpp>

namespace selfforce::solver1d::testing {

inline const Settings frequency_domain{.domain = Domain::frequency};

inline Mode<> solve(double r0, int l, int m, const Settings& settings) {
  ThreadExecutor executor(1);
  return evolve(CircularOrbit<>(r0), l, m, settings, executor);
}

inline SelfForce<> total(double r0, const Settings& settings, int threads = 1) {
  ThreadExecutor executor(threads);
  return compute(CircularOrbit<>(r0), settings, executor);
}

inline std::complex<double> value(const ComplexEstimate<>& h) { return {h.re, h.im}; }

inline double largest(const Fields<>& fields) {
  double size = 0;
  for (const auto& h : fields) size = std::max(size, std::abs(value(h)));
  return size;
}

/// Whether each field lies within the two error bars of its counterpart.
inline bool agree(const Fields<>& a, const Fields<>& b) {
  return std::equal(a.begin(), a.end(), b.begin(), [](const auto& x, const auto& y) {
    return std::abs(value(x) - value(y)) <= x.error + y.error;
  });
}

inline bool agree(const Estimate<>& a, const Estimate<>& b) {
  return std::abs(a.value - b.value) <= a.error() + b.error();
}

inline bool agree(const Observables<>& a, const Observables<>& b) {
  const auto both = [](const auto& x, const auto& y) { return x && y && agree(*x, *y); };
  return agree(a.H, b.H) && agree(a.F_t, b.F_t) && agree(a.F_r, b.F_r) &&
         both(a.flux_infinity, b.flux_infinity) && both(a.flux_horizon, b.flux_horizon);
}

inline void expect_reference_inside_bars(double r0, const SelfForce<>& result) {
  const reference::Row truth = reference::table("totals", {{"r0", r0}}).at(0);
  const auto check = [&](const char* name, const Estimate<>& estimate) {
    EXPECT_NEAR(estimate.value, truth[name], estimate.error()) << name << " at r0 = " << r0;
  };
  check("H", result.H);
  check("F_t", result.F_t);
  check("F_r", result.F_r);
  check("redshift", result.redshift);
  check("flux_infinity", result.flux_infinity.value_or(Estimate<>{}));
  check("flux_horizon", result.flux_horizon.value_or(Estimate<>{}));
}

/// The fields of one mode against the table, to `tolerance` of the largest and inside their bars.
inline void expect_reference_fields(double r0, int l, int m, const Fields<>& fields, double tolerance) {
  for (const reference::Row& row : reference::table("lm_fields", {{"r0", r0}, {"l", l}, {"m", m}})) {
    const int i = row.integer("i");
    std::complex<double> truth(row["re"], row["im"]);
    // The table has Zerilli's odd dipole. Regularity on the horizon adds a gauge part to it.
    if (l == 1 && m == 0 && i == 9) truth = std::pow(2 / r0, 4) * fields[7].re;
    const ComplexEstimate<>& h = fields.at(i - 1);
    EXPECT_LE(std::abs(value(h) - truth), h.error) << "l = " << l << ", m = " << m << ", i = " << i;
    EXPECT_LE(h.error, tolerance * largest(fields)) << "l = " << l << ", m = " << m;
  }
}

}  // namespace selfforce::solver1d::testing
