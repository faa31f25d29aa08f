#include <selfforce/solver2d/detail/validation.hpp>

#include <cmath>
#include <limits>
#include <string>

namespace selfforce::solver2d::detail {
namespace {

constexpr int highest_m = 100;
constexpr double widest_orbit = 1e4;

void require_positive(const char* name, std::optional<double> value) {
  if (value && !(*value > 0 && std::isfinite(*value)))
    throw InvalidSetting(name, *value, "give a positive, finite number");
}

}  // namespace

void validate(const CircularOrbit<>& orbit, const Settings& settings, std::optional<int> m) {
  if (orbit.radius() > widest_orbit) {
    throw InvalidSetting("r0", orbit.radius(),
                         "the 2+1D solver's limit is " + to_text(widest_orbit) +
                             "; choose a smaller radius, or the 1d solver");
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

}  // namespace selfforce::solver2d::detail
