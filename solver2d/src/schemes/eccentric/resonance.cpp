#include "schemes/eccentric/resonance.hpp"

#include <algorithm>
#include <cmath>

#include "grid/moving/phases.hpp"
#include "schemes/eccentric/errors.hpp"

namespace selfforce::solver2d::detail {
namespace {

// The constants of this file were fitted by comparing single modes with far better runs.

/// The translation in harmonic n of m = 1 makes up about this times e^n of H and the force.
constexpr double translation_share = 10;
/// Below this detuning, a resonance sets the resolution that m = 1 needs.
constexpr double notable_detuning = 3e-3;

double translation_size(const Geodesic& orbit) {
  return translation_share * std::pow(orbit.eccentricity(), nearest_resonance(orbit).n);
}

/// A harmonic that is slower than this share of m Omega_phi varies within the last cell before infinity. The
/// error from that falls only at first order, from about this times Omega_phi e^n at a resolution of 1.
constexpr double nearly_static = 0.03, unresolved_share = 4e-4;

double static_layer_error(const Geodesic& orbit, int m, int resolution) {
  const double ratio = m * orbit.azimuthal_frequency() / orbit.radial_frequency(), n = std::round(ratio);
  if (m < 1 || m > 2 || std::abs(1 - n / ratio) > nearly_static) return 0;
  return unresolved_share * orbit.azimuthal_frequency() * std::pow(orbit.eccentricity(), n) / resolution;
}

}  // namespace

double resonance_error(const Geodesic& orbit, int m, int resolution, int phases) {
  const double layer = static_layer_error(orbit, m, resolution);
  if (m != 1) return layer;
  // A translation that is not undetermined amplifies the harmonic that the phases mistake for its own.
  const Resonance resonance = nearest_resonance(orbit);
  if (resonance.undetermined) return layer + translation_size(orbit);
  return layer + std::exp(-field_decay(orbit) * std::max(resonance.n, phases + 1 - resonance.n)) /
                     std::pow(resonance.detuning, 2);
}

bool amplifies_errors(const Geodesic& orbit) {
  constexpr double notable_gain = 300;
  return translation_size(orbit) > notable_gain * std::pow(nearest_resonance(orbit).detuning, 2);
}

std::vector<Geodesic> detuned_orbits(const Geodesic& orbit, double tolerance) {
  if (translation_size(orbit) < tolerance / 10) return {};
  // The grid's error is amplified by e^n over the squared detuning. At this detuning a resolution of 10 meets
  // the tolerance. The neighbours must not be undetermined themselves, nor so far that the cubic fails.
  constexpr double amplified_error = 1.6e-10, nearest = 1.6e-3, farthest = 8e-3;
  const double detuning =
      std::clamp(std::sqrt(amplified_error * translation_size(orbit) / tolerance), nearest, farthest);
  if (nearest_resonance(orbit).detuning > detuning / 3) return {};
  const auto turns = [](const Geodesic& of) { return of.azimuthal_frequency() / of.radial_frequency(); };
  const double p = orbit.semi_latus_rectum(), e = orbit.eccentricity(), trial = 1e-3 * (p - 6 - 2 * e);
  const double d = detuning * trial / std::log(turns(orbit) / turns(Geodesic::eccentric(p + trial, e)));
  return {Geodesic::eccentric(p + d, e), Geodesic::eccentric(p - d, e), Geodesic::eccentric(p + 2 * d, e),
          Geodesic::eccentric(p - 2 * d, e)};
}

RunResult interpolate_detuned(const std::vector<Geodesic>& orbits, const std::vector<RunResult>& runs) {
  const auto at_middle = [&](const auto& value_of) {
    return (4 * (value_of(runs[0]) + value_of(runs[1])) - value_of(runs[2]) - value_of(runs[3])) / 6;
  };
  RunResult middle = runs[0];
  auto curvature = Quantities<double>::with_count(middle.steady.count());
  for (int q = 0; q < middle.steady.count(); ++q) {
    const auto value = [q](const RunResult& run) { return run.steady[q].value; };
    middle.steady[q] = {.value = at_middle(value)};
    for (const RunResult& run : runs) middle.steady[q].relaxation_error += run.steady[q].relaxation_error / 2;
    curvature[q] = std::abs(value(runs[2]) + value(runs[3]) - value(runs[0]) - value(runs[1])) / 3;
  }
  // The cubic is wrong by a sixth of the fourth difference. The nearest singularity in p is the separatrix,
  // and a pole at the distance s makes that 2 (d/s)^2 times the second difference.
  const double p = (orbits[0].semi_latus_rectum() + orbits[1].semi_latus_rectum()) / 2;
  const double step = (orbits[0].semi_latus_rectum() - p) / (p - 6 - 2 * orbits[0].eccentricity());
  curvature = spread_around(orbits[0], curvature);
  for (int q = 0; q < middle.steady.count(); ++q)
    middle.steady[q].relaxation_error += 2 * step * step * curvature[q];

  for (auto& column : middle.tables.at("worldline")) {
    for (std::size_t k = 0; k < column.second.size(); ++k)
      column.second[k] =
          at_middle([&](const RunResult& run) { return run.tables.at("worldline").at(column.first)[k]; });
  }
  for (const RunResult& run : runs) {
    middle.settled = middle.settled && run.settled;
    for (auto& [name, worst] : middle.diagnostics.others)
      worst = std::max(worst, run.diagnostics.others.at(name));
  }
  return middle;
}

std::optional<std::string> resonance_note(const Geodesic& orbit, double tolerance, bool interpolated) {
  const Resonance resonance = nearest_resonance(orbit);
  const std::string close =
      "The orbit is close to the resonance Omega_phi = " + std::to_string(resonance.n) + " Omega_r";
  if (interpolated) {
    return close +
           ", where the Lorenz gauge leaves a translation in m = 1 undetermined. That mode is the limit from "
           "nearby orbits, interpolated in p.";
  }
  if (resonance.detuning > notable_detuning || translation_size(orbit) < tolerance / 10) return std::nullopt;
  if (!resonance.undetermined) return close + ", which amplifies the errors of m = 1.";
  return close +
         ", so close that the Lorenz gauge leaves a translation in m = 1 undetermined. It was set to zero, "
         "and the error bars along the orbit cover it. A sum by the steady method finds its limit instead.";
}

}  // namespace selfforce::solver2d::detail
