#include "schemes/schemes.hpp"

#include <cmath>
#include <limits>
#include <string>

#include <selfforce/analytic/monopole.hpp>

#include "readout/mode_field.hpp"

namespace selfforce::solver2d::detail {
namespace {

constexpr int highest_m = 100;
constexpr double widest_orbit = 1e4;

void require_positive(const char* name, std::optional<double> value) {
  if (value && !(*value > 0 && std::isfinite(*value)))
    throw InvalidSetting(name, *value, "give a positive, finite number");
}

/// What no scheme accepts.
void validate(const Geodesic& orbit, const Settings& settings, std::optional<int> m) {
  if (orbit.semi_latus_rectum() > widest_orbit) {
    throw InvalidSetting(orbit.has_phases() ? "p" : "r0", orbit.semi_latus_rectum(),
                         "the 2+1D solver's limit is " + to_text(widest_orbit) +
                             "; choose a smaller radius, or the " + (orbit.spin() == 0 ? "1d" : "teukolsky") +
                             " solver");
  }
  if (settings.scheme == Scheme::paper && !orbit.circle()) {
    throw InvalidSetting(
        "scheme", "paper",
        "the paper's scheme is for circular orbits in Schwarzschild; use the default scheme");
  }
  if (settings.phases < 1 || settings.phases > most_phases)
    throw InvalidSetting("phases", settings.phases,
                         "choose from 1 to the limit, " + std::to_string(most_phases));
  if (settings.method == Method::steady && method_of(settings) != Method::steady) {
    throw InvalidSetting("method", "steady",
                         "the paper's scheme, a ramp, a vacuum run and undamped zero modes all need an "
                         "evolution; leave the method unset");
  }
  if (const auto tolerance = settings.tolerance;
      tolerance && !(*tolerance >= std::numeric_limits<double>::epsilon() && *tolerance < 1)) {
    throw InvalidSetting(
        "tolerance", *tolerance,
        "the 2+1D solver works in double precision, so choose a tolerance from 1e-15 to below 1, "
        "or the 1d solver in the frequency domain with a higher precision");
  }
  if (m && (*m < -highest_m || *m > highest_m)) {
    throw InvalidSetting("m", *m, "choose a mode with |m| up to the limit, " + std::to_string(highest_m));
  }
  if (!m && settings.mmax && (*settings.mmax < 2 || *settings.mmax > highest_m)) {
    throw InvalidSetting(
        "mmax", *settings.mmax,
        "choose from 2, the first mode that says how large the omitted ones are, to the limit, " +
            std::to_string(highest_m));
  }
  if (settings.vacuum && !m)
    throw InvalidSetting("vacuum", "true",
                         "without a particle there is no self-force; evolve one mode instead");
  if (!settings.damp_constraints && settings.scheme != Scheme::paper) {
    throw InvalidSetting("damp_constraints", "false",
                         "the default scheme always damps them; choose scheme = paper, or the 1d solver");
  }
  require_positive("tmax", settings.tmax);
  require_positive("time_step", settings.time_step);
  require_positive("tube_scale", settings.tube_scale);
  if (settings.ramp && !(*settings.ramp >= 0 && std::isfinite(*settings.ramp))) {
    throw InvalidSetting("ramp", *settings.ramp, "give a finite time, or 0 for an abrupt start");
  }
}

}  // namespace

std::unique_ptr<ModeSolver> make_solver(const Geodesic& orbit, const Settings& settings,
                                        std::optional<int> m) {
  validate(orbit, settings, m);
  if (settings.scheme == Scheme::paper) return paper_scheme(orbit.circle().value(), settings);
  return orbit.eccentricity() > 0 ? eccentric_scheme(orbit, settings, !m) : default_scheme(orbit, settings);
}

void convert_on_circle(const Geodesic& orbit, Monopole monopole, Mode& mode) {
  const RequestedMode requested{orbit, mode.index, monopole};
  for (Run& run : mode.runs) requested.convert(run.tables);
  for (ModeField& solved : mode.fields) solved = requested.convert(solved);
}

Quantities<double> shift_on_circle(const CircularOrbit<>& orbit, Monopole monopole) {
  const auto shift = analytic::monopole_shift(orbit, monopole);
  return {shift.H, 0, shift.F_r};
}

void require_resolutions(const Settings& settings, int lowest, int highest) {
  const std::string scheme = settings.scheme == Scheme::paper ? "the paper's" : "the default";
  for (const int n : settings.resolutions) {
    if (n >= lowest && n <= highest) continue;
    throw InvalidSetting("resolutions", n,
                         scheme + " scheme takes resolutions from " + std::to_string(lowest) +
                             " to the limit, " + std::to_string(highest));
  }
}

void require_stable_step(const Settings& settings, int m, int resolution, double limit) {
  if (!settings.time_step || *settings.time_step <= limit) return;
  throw InvalidSetting("time_step", *settings.time_step,
                       "m = " + std::to_string(m) + " at resolution " + std::to_string(resolution) +
                           " is stable only up to " + to_text(std::floor(1e4 * limit) / 1e4) +
                           "; choose a shorter step, or leave it unset");
}

}  // namespace selfforce::solver2d::detail
