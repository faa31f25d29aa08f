#pragma once

#include <optional>
#include <vector>

#include <selfforce/background/result.hpp>

namespace selfforce::solver2d {

enum class Scheme {
  standard,  ///< `--scheme default`: horizon to null infinity, 8th order, a puncture of any order
  paper,     ///< Dolan & Barack's own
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
  /// Default scheme: about 8n radial intervals and 3n polar points. Paper: dr_* = 1/n, dtheta = pi/(8n).
  std::vector<int> resolutions{};
  std::optional<int> puncture_order{};
  /// Multiplies the width of the worldtube in both directions.
  double tube_scale = 1;
  std::optional<double> time_step{};

  /// Default scheme: run off the transients with large implicit steps before the explicit ones. If false,
  /// every step is explicit, and the source is switched on smoothly over the time `ramp`.
  bool implicit_start = true;
  std::optional<double> ramp{};
  /// Default scheme: damp the zero modes of m = 0 and 1. If false they grow, and the start is explicit.
  bool damp_zero_modes = true;

  /// Whether evolve() adds the radial and angular slices to each run's tables.
  bool slices = false;
};

}  // namespace selfforce::solver2d
