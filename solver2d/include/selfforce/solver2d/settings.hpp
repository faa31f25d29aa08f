#pragma once

#include <optional>
#include <vector>

#include <selfforce/background/result.hpp>

namespace selfforce::solver2d {

enum class Scheme {
  standard,  ///< `--scheme default`: horizon to null infinity, 8th order, a puncture of any order
  paper,     ///< Dolan & Barack's own
};

/// The paper's three ways of evolving m = 0.
enum class Axisymmetric {
  generalized,  ///< the generalized Lorenz gauge, from the closed forms for l < 2
  tuned,        ///< the same gauge from zero data, plus the multiple of a vacuum run that makes it static
  lorenz,       ///< the Lorenz gauge from zero data, which grows linearly
};

/// The component U in the gauge driver H_a = (A/r^n) U n_a.
enum class DriverField { tt, tr, rr };

/// What only the paper's scheme has. The defaults are the paper's choices.
struct PaperSettings {
  Axisymmetric m0 = Axisymmetric::generalized;
  double driver_amplitude = -0.25;  ///< A
  int driver_power = 3;             ///< n
  DriverField driver_field = DriverField::tr;
  /// Whether m = 1 goes through the filter -(1/Omega^2) d^2/dt^2, which removes its growing part.
  bool filter = true;
  /// evolve(): how far in r_* from the particle the last slice is wanted; only what can reach that is
  /// evolved. If unset, 100 with `slices` and 16 without.
  std::optional<double> extent{};
};

/// How a run reaches the late-time state.
enum class Method {
  steady,     ///< the stationary or periodic state is solved for
  evolution,  ///< time is followed from initial data
};

/// Whatever is left unset is chosen from the orbit and the tolerance.
struct Settings {
  Scheme scheme = Scheme::standard;
  /// If unset, default_tolerance guides the choices, but a run with a numerical setting fixed by hand is not
  /// held to it.
  std::optional<double> tolerance{};
  Monopole monopole = Monopole::lorenz;

  std::optional<int> mmax{};
  std::optional<double> tmax{};
  /// Default scheme: about 15n rows and 2n to 4n columns. Paper: dr_* = 1/n, dtheta = pi/(8n).
  std::vector<int> resolutions{};
  std::optional<int> puncture_order{};
  /// Multiplies the width of the worldtube in both directions.
  double tube_scale = 1;
  std::optional<double> time_step{};

  /// Default scheme: true asks for Method::steady. False asks for Method::evolution, in which the source is
  /// switched on smoothly over the time `ramp`.
  bool implicit_start = true;
  std::optional<double> ramp{};
  /// Default scheme: damp the zero modes of m = 0 and 1. If false they grow, and the start is explicit.
  bool damp_zero_modes = true;

  /// Whether evolve() adds the radial and angular slices to each run's tables.
  bool slices = false;
  /// evolve(): no particle. The field starts as a Gaussian about r0, and is reported as it stands at tmax.
  bool vacuum = false;
  /// Paper's scheme: if false, the plain Lorenz-gauge equations are used, without constraint damping.
  bool damp_constraints = true;

  PaperSettings paper{};

  /// The number of points around an orbit that has phases.
  int phases = default_phases;
  /// If unset, `implicit_start` decides.
  std::optional<Method> method{};
};

/// The method that settings come to. A steady solve has no ramp, needs a particle, and cannot follow a zero
/// mode that is left to grow.
inline Method method_of(const Settings& settings) {
  const bool steady = settings.scheme == Scheme::standard && settings.implicit_start && !settings.ramp &&
                      settings.damp_zero_modes && !settings.vacuum && settings.method != Method::evolution;
  return steady ? Method::steady : Method::evolution;
}

}  // namespace selfforce::solver2d
