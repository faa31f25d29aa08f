#include "readout/moving/orbit_reader.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>

#include <selfforce/background/eccentric.hpp>

#include "readout/fluxes.hpp"
#include "readout/moving/closed_forms.hpp"

namespace selfforce::solver2d::detail {
namespace {

using ForceAt = std::function<Force(double chi)>;

/// Enough equal steps of chi to take a mean of the orbit's own functions to round-off.
int steps_for_means(const Geodesic& orbit) { return 8 + static_cast<int>(36 / harmonic_decay(orbit)); }

/// The force at `phases` steps of chi, and its mean over proper time from `steps` of them.
Quantities<double> around_orbit(const Geodesic& orbit, int phases, int steps, const ForceAt& force_at) {
  const auto values = [&](double chi) {
    const Force F = force_at(chi);
    return std::array{F.H, F.F_t, F.F_r, F.F_phi};
  };
  auto result = Quantities<double>::with_phases(phases);
  for (int k = 0; k < phases; ++k) {
    const auto here = values(phase_of(k, phases));
    for (int n = 0; n < 4; ++n) result[quantity::at_phase(k, quantity::local[n])] = here[n];
  }
  const DarwinOrbit<> darwin{orbit.semi_latus_rectum(), orbit.eccentricity()};
  const double mean_dtau_dchi = 1 / (orbit.radial_frequency() * orbit.mean_ut());
  for (int k = 0; k < steps; ++k) {
    const double chi = phase_of(k, steps),
                 weight = darwin.dtau_dchi(std::cos(chi)) / (steps * mean_dtau_dchi);
    const auto here = values(chi);
    for (int n = 0; n < 4; ++n) result[quantity::local[n]] += weight * here[n];
  }
  return result;
}

LocalField weighted_sum(const std::vector<LocalField>& at_phases, const std::vector<double>& weights) {
  LocalField sum{};
  for (std::size_t j = 0; j < weights.size(); ++j) {
    for (const auto member : {&LocalField::u, &LocalField::d_t, &LocalField::d_r}) {
      for (int c = 0; c < component_count; ++c) (sum.*member)[c] += weights[j] * (at_phases[j].*member)[c];
    }
  }
  return sum;
}

}  // namespace

OrbitReader::OrbitReader(const Cycle& cycle, const Harmonics& harmonics, int phases)
    : cycle_(cycle),
      harmonics_(harmonics),
      phases_(phases),
      probe_(cycle.mesh().rest(), cycle.mesh().orbit().semi_latus_rectum(), std::numbers::pi / 2, max_stencil,
             2 * max_reach) {
  const int row = nearest_row(cycle.mesh().rest().system, cycle.mesh().orbit().semi_latus_rectum());
  rows_ = {row - max_reach, row + max_reach + 1};
}

LocalField OrbitReader::read(const Moment& moment, const State& state) const {
  const double r = moment.particle.r, f = metric_f(r);
  // The slope of t along the slice.
  const double lag = Slicing(cycle_.mesh().orbit()).tilt(2 / r) - 1 / f;
  const Components<Complex> U = probe_.value(state);
  Components<Complex> d_t = probe_.rate(state), d_r = probe_.d_r(state);
  for (int c = 0; c < component_count; ++c) {
    d_r[c] /= cycle_.mesh().sigma(r);
    d_t[c] -= moment.r_rate * d_r[c];
    d_r[c] -= lag * d_t[c];
  }
  return local_field(the<Ingoing>, r, U, d_t, d_r);
}

std::vector<LocalField> OrbitReader::read(const State& history) const {
  State state({rows_.last, cycle_.shape().columns, cycle_.shape().parts});
  std::vector<LocalField> at_phases;
  for (int j = 0; j < cycle_.phases(); ++j) {
    cycle_.read(history, j, rows_, state);
    at_phases.push_back(read(cycle_.moment(j), state));
  }
  return at_phases;
}

LocalField OrbitReader::interpolate(const std::vector<LocalField>& at_phases, double chi) const {
  return weighted_sum(at_phases, phase_weights(cycle_.phases(), anomaly_at(cycle_.mesh().orbit(), chi)));
}

void OrbitReader::observe(const Moment& moment, const State& state, Table& series) const {
  series["r"].push_back(moment.particle.r);
  append(moment.particle, cycle_.mesh().m(), read(moment, state), series);
}

Table OrbitReader::tabulate(const State& history, int samples) const {
  const std::vector<LocalField> at_phases = read(history);
  Table series;
  for (int k = 0; k <= samples; ++k) {
    const double chi = phase_of(k, samples);
    const OrbitPoint particle = cycle_.mesh().orbit().at_phase(chi);
    series["t"].push_back(particle.t);
    series["chi"].push_back(chi);
    series["r"].push_back(particle.r);
    append(particle, cycle_.mesh().m(), interpolate(at_phases, chi), series);
  }
  return series;
}

Quantities<double> OrbitReader::measure(const State& history) const {
  const Geodesic& orbit = cycle_.mesh().orbit();
  const std::vector<LocalField> at_phases = read(history);
  Quantities<double> quantities = around_orbit(orbit, phases_, 2 * cycle_.phases(), [&](double chi) {
    return force(orbit.at_phase(chi), cycle_.mesh().m(), interpolate(at_phases, chi));
  });
  add_fluxes(history, quantities);
  return quantities;
}

// The coefficients of the field in the anomaly fall by a steady factor, and each that is left out is also
// mistaken for another. One of the last two may be small by chance.
Quantities<double> OrbitReader::aliasing(const State& history) const {
  const Geodesic& orbit = cycle_.mesh().orbit();
  const std::vector<LocalField> at_phases = read(history);
  const int count = cycle_.phases(), last = count / 2;
  const double ratio = std::exp(-harmonic_decay(orbit));
  auto errors = Quantities<double>::with_phases(phases_);
  for (int k = std::max(1, last - 1); k <= last; ++k) {
    const Quantities<double> term = around_orbit(orbit, phases_, 0, [&](double chi) {
      std::vector<double> weights(count);
      for (int j = 0; j < count; ++j)
        weights[j] = 2 * std::cos(k * (anomaly_at(orbit, chi) - phase_of(j, count))) / count;
      return force(orbit.at_phase(chi), cycle_.mesh().m(), weighted_sum(at_phases, weights));
    });
    for (int q = 0; q < errors.count(); ++q)
      errors[q] = std::max(errors[q], 2 * std::abs(term[q]) * std::pow(ratio, last + 1 - k) / (1 - ratio));
  }
  return errors;
}

// The mean flux is the sum of those of the harmonics, and each carries m/omega times as much angular
// momentum.
void OrbitReader::add_fluxes(const State& history, Quantities<double>& quantities) const {
  System wave = at_frequency(cycle_.system(0), 0);
  wave.rows = {wave.rows.front(), wave.rows.back()};
  const FluxMeter meter(wave);
  State ends(wave.shape());
  const std::ptrdiff_t size = ends.shape().slot_size();
  std::array<AlignedVector, 2> amplitudes;
  for (const int end : {0, 1}) {
    amplitudes[end].resize(size * harmonics_.count());
    harmonics_.analyse(cycle_.slot(history, end * (cycle_.shape().rows - 1)), amplitudes[end].data());
  }
  for (int k = 0; k < harmonics_.count(); ++k) {
    wave.omega = harmonics_.frequency(k);
    if (wave.omega == 0) continue;
    for (const int end : {0, 1}) {
      std::copy_n(&amplitudes[end][k * size], size, ends.data(end, field));
      for (int c = 0; c < component_count; ++c) {
        for (int j = 0; j < ends.shape().columns; ++j)
          ends.set(end, rate, c, j, Complex(0, -wave.omega) * ends.get(end, field, c, j));
      }
    }
    const double outwards = meter.at_infinity(ends).flux, inwards = meter.at_horizon(ends).flux;
    quantities[quantity::flux_infinity] += outwards;
    quantities[quantity::flux_horizon] += inwards;
    quantities[quantity::angular_flux_infinity] += wave.m / wave.omega * outwards;
    quantities[quantity::angular_flux_horizon] += wave.m / wave.omega * inwards;
  }
}

Quantities<double> closed_form_shift(const Geodesic& orbit, Monopole monopole, int phases) {
  return around_orbit(orbit, phases, steps_for_means(orbit), [&](double chi) {
    const OrbitPoint particle = orbit.at_phase(chi);
    const auto u = static_correction(orbit, monopole, particle.r, std::numbers::pi / 2);
    LocalField local{};
    for (int c = 0; c < component_count; ++c) {
      local.u[c] = u[c].value;
      local.d_r[c] = u[c].d[1];
    }
    return force(particle, 0, local);
  });
}

}  // namespace selfforce::solver2d::detail
