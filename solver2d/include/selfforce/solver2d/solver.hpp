#pragma once

#include <complex>
#include <functional>
#include <string>
#include <vector>

#include <selfforce/background/components.hpp>
#include <selfforce/background/geodesic.hpp>
#include <selfforce/background/result.hpp>
#include <selfforce/background/tasks.hpp>
#include <selfforce/solver2d/settings.hpp>

// The 2+1D solver. Every call throws InvalidSetting before any work if it cannot accept its arguments, and
// RunFailure if a mode goes non-finite.

namespace selfforce::solver2d {

/// The retarded m-mode as the paper's u_ab(r, theta), for 0 < theta < pi and r > 2 (off the particle):
///   hbar_ab = w_a w_b u_ab exp(i m (phi - Omega t))/r,   w = (1, 1/f, r, r sin(theta)).
/// It is read from the last slice, on the assumption that the field there is steady.
using ModeField = std::function<Components<std::complex<double>>(double r, double theta)>;

/// The same on an eccentric orbit, at any time: hbar_ab = w_a w_b u_ab exp(i m phi)/r. A ModeField is this at
/// t = 0.
using ModeHistory = std::function<Components<std::complex<double>>(double t, double r, double theta)>;

/// One m-mode. Its observables have +m and -m added.
struct Mode : ModeResult<double> {
  double largest_field = 0;         ///< the largest evolved component anywhere on the last slice
  double constraint_violation = 0;  ///< the largest gauge constraint there, relative to the field's gradient
  std::vector<ModeField> fields{};  ///< one for each run
  bool tolerance_met = true;
  std::vector<std::string> notes{};
  bool tolerance_applied = true;  ///< false if a numerical setting was fixed and no tolerance was given
  std::vector<ModeHistory> histories{};  ///< one for each run, if e > 0
};

/// Evolves every m-mode that the tolerance needs, and sums them.
SelfForce<double> compute(const Geodesic& orbit, const Settings& settings, Executor& executor);

/// Evolves one m-mode at two or more resolutions. A negative m gives the conjugate field.
Mode evolve(const Geodesic& orbit, int m, const Settings& settings, Executor& executor);

/// Checks the settings as compute() would, or as evolve() would if `m` is given, and estimates the cost.
Cost plan(const Geodesic& orbit, const Settings& settings, std::optional<int> m = std::nullopt);

}  // namespace selfforce::solver2d
