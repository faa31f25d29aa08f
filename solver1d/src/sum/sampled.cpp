#include "sum/sampled.hpp"

#include <algorithm>
#include <numbers>

#include <selfforce/background/eccentric.hpp>

namespace selfforce::solver1d::detail {
namespace {

double phase_of(std::size_t k, std::size_t samples) {
  return 2 * std::numbers::pi * static_cast<double>(k) / static_cast<double>(samples);
}

/// The error of the trapezoidal rule on N points is the harmonic N of the integrand. The harmonics fall
/// geometrically at first, but a weak part that falls more slowly takes over. So only half of the fall from
/// N/4 to N/2 is counted on.
double trapezoidal_error(const std::vector<double>& terms) {
  const auto envelope = [&terms](std::size_t highest) {
    double largest = 0;
    for (const std::size_t harmonic : {highest - 1, highest}) {
      double sum = 0;
      for (std::size_t k = 0; k < terms.size(); ++k)
        sum += terms[k] * std::cos(phase_of(harmonic * k, terms.size()));
      largest = std::max(largest, 2 * std::abs(sum));
    }
    return largest;
  };
  const double at_half = envelope(terms.size() / 2), at_quarter = envelope(terms.size() / 4);
  return at_half < at_quarter ? at_half * std::sqrt(at_half / at_quarter) : at_half;
}

Estimate<> proper_time_mean(const Sampled& sampled, int quantity, const Geodesic& orbit) {
  const DarwinOrbit<> darwin{orbit.semi_latus_rectum(), orbit.eccentricity()};
  const std::size_t samples = sampled.even.size();
  const double step = orbit.mean_ut() * orbit.radial_frequency() / static_cast<double>(samples);
  Estimate<> mean;
  std::vector<double> terms;
  for (std::size_t k = 0; k < samples; ++k) {
    const Estimate<> term =
        step * darwin.dtau_dchi(std::cos(phase_of(k, samples))) * sampled.even[k].at(quantity);
    mean += term;
    terms.push_back(term.value);
  }
  mean.grid_error += trapezoidal_error(terms);
  return mean;
}

}  // namespace

void Sampled::add(const std::vector<Force<Estimate<>>>& values) {
  for (std::size_t k = 0; k < values.size(); ++k) {
    const Force<Estimate<>>&here = values[k], &mirror = values[(values.size() - k) % values.size()];
    for (int q = 0; q < orbit_slot::force_count; ++q) {
      even[k][q] += 0.5 * (here[q] + mirror[q]);
      if (&here != &mirror) odd[k][q] += 0.5 * (here[q] + -1 * mirror[q]);
    }
  }
}

void Sampled::add(const Measured& mode) {
  const Amplitudes<double> value = decode<double>(mode.amplitudes);
  const auto estimate = [&](std::size_t k) {
    return Estimate<>{value[k].real(), mode.grid_error[k], mode.relaxation_error[k]};
  };
  for (std::size_t q = 0; q < fluxes.size(); ++q) fluxes[q] += estimate(q);
  std::vector<Force<Estimate<>>> values(even.size());
  for (std::size_t k = 0; k < values.size(); ++k) {
    for (int q = 0; q < orbit_slot::force_count; ++q) values[k][q] = estimate(orbit_slot::at_sample(k) + q);
  }
  add(values);
}

void report(const Sampled& sampled, const Request& request, Observables<>& means,
            std::optional<AlongOrbit>& along_orbit) {
  using namespace orbit_slot;
  const Geodesic& orbit = request.eccentric.value();
  const auto mean = [&](int quantity) { return proper_time_mean(sampled, quantity, orbit); };
  means = {mean(H), mean(F_t), mean(F_r), sampled.fluxes[energy_to_infinity],
           sampled.fluxes[energy_to_horizon]};
  along_orbit = {{}, mean(F_phi), sampled.fluxes[spin_to_infinity], sampled.fluxes[spin_to_horizon]};
  const std::size_t phases = request.settings.phases, stride = sampled.even.size() / phases;
  for (std::size_t k = 0; k < phases; ++k) {
    const double chi = phase_of(k, phases);
    const OrbitPoint at = orbit.at_phase(chi);
    const auto whole = [&](int q) { return sampled.even[k * stride][q] + sampled.odd[k * stride][q]; };
    along_orbit->phases.push_back({chi, at.t, at.r, whole(H), whole(F_t), whole(F_r), whole(F_phi)});
  }
}

}  // namespace selfforce::solver1d::detail
