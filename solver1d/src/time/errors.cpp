#include <algorithm>
#include <cmath>

#include "method/error_model.hpp"
#include "time/evolution.hpp"

namespace selfforce::solver1d::detail {
namespace {

/// The waves of a wide orbit or a high l are so much weaker than the field near the particle that its
/// round-off can swamp them. Their distance may then be one sample of noise, and no sign of convergence.
void allow_for_weak_waves(const Comparison& c, std::vector<double>& error) {
  constexpr double noise_samples = 5;
  for (const int k : {slot::wave_at_infinity, slot::wave_at_horizon})
    error[k] = std::max(error[k], noise_samples * c.distances[k]);
}

}  // namespace

std::vector<double> grid_errors(const Comparison& runs, const Evolution& finer, int coarser_degree,
                                double r0) {
  // Round-off is magnified most near a zero mode, that is, at l < 2 or m = 0.
  constexpr double slow_noise = 50, fast_noise = 10, resonant_divisor = 1, horizon_divisor = 2;
  // A steady field leaves nothing for the stepper's inverse to do. In a vacuum run it magnifies round-off.
  const double unit =
      std::numeric_limits<double>::epsilon() * (finer.vacuum ? finer.degree * finer.degree : 1);
  const bool slow = finer.sector.l < 2 || finer.m.back() == 0;
  auto floors = round_off(runs, r0, (slow ? slow_noise : fast_noise) * unit,
                          unit * resonance(finer.sector, r0) / resonant_divisor);
  // Past the quadrupole, the wave on the horizon loses one more power of r0.
  if (finer.sector.l > 2)
    floors[slot::wave_at_horizon] +=
        unit * r0 * r0 * r0 / horizon_divisor * runs.values[slot::wave_at_horizon];
  // A vacuum run is limited by its time step, whose error goes as degree^-4.
  if (finer.vacuum)
    return errors(runs, std::max(1.0, 2 / (std::pow(double(finer.degree) / coarser_degree, 4) - 1)), floors);

  // With each degree the error of a steady field falls by a factor of 20 to 35 on the edges of elements, and
  // 4 within them. It does not fall evenly, so the credit taken is less, and none beyond two degrees.
  constexpr double edge_gain = 4, inner_gain = 1.5, sum_gain = 12, coarse_sum_gain = 5;
  // Below this coarser degree the gain of a sum falls, to the coarse one at degree 3.
  constexpr int sum_gain_from = 6;
  // The monopole's error ends by falling only as degree^-8, and this power is counted on.
  constexpr double monopole_order = 6;
  const double most =
      finer.sector.l == 0 ? std::pow(double(finer.degree) / coarser_degree, monopole_order) : HUGE_VAL;
  const auto with_gain = [&](double gain) {
    const double in_all = std::min(most, std::pow(gain, std::min(finer.degree - coarser_degree, 2)));
    return errors(runs, 1 / (in_all - 1), floors);
  };
  // The filter of the undamped equations takes away the advantage of the edges.
  const bool on_edges = finer.radii.empty() && finer.damp_constraints, asymptotic = coarser_degree >= 4;
  std::vector<double> error = with_gain(on_edges && asymptotic ? edge_gain : inner_gain);
  // In a sum over m the unevenness averages out.
  if (!finer.field_history) {
    // So does round-off.
    for (const int k : {slot::H, slot::F_t, slot::F_r})
      floors[k] /= slow ? 1 : std::sqrt(double(finer.m.size()));
    const std::vector<double> in_sum = with_gain(std::lerp(
        coarse_sum_gain, sum_gain, std::clamp((coarser_degree - 3.0) / (sum_gain_from - 3), 0.0, 1.0)));
    for (const int k : {slot::H, slot::F_t, slot::F_r}) error[k] = in_sum[k];
  }
  allow_for_weak_waves(runs, error);
  return error;
}

std::vector<double> relaxation_errors(const Comparison& fits, const Evolution& evolution, double r0) {
  // Until light has crossed the orbit a few times the field is still building up, and two fits to it are both
  // far out. The even dipole, in which the black hole is dragged along, takes a good part of an orbit.
  constexpr double crossings = 6, radians = 3;
  double build_up = evolution.sector.is_even_dipole() ? radians * r0 * std::sqrt(r0) : crossings * r0;
  // Close to the light ring the field builds up as the black hole rings down, with an e-folding time of 11.
  constexpr double ringdown = 60;
  if (evolution.tmax() < ringdown) build_up = std::max(build_up, ringdown);
  // With Euler's rule the rival ends half way, where even a t^-2 tail is 4 times as large.
  constexpr double euler_factor = 0.7, mode_factor = 2;
  const double factor = evolution.rule == Rule::backward_euler ? euler_factor
                        : evolution.field_history              ? mode_factor
                                                               : 1;
  std::vector<double> error = errors(fits, factor * (1 + std::pow(build_up / evolution.tmax(), 2)),
                                     std::vector<double>(fits.values.size()));
  allow_for_weak_waves(fits, error);
  if (evolution.tmax() >= build_up) return error;
  // Far from the particle both fits may see nothing yet. What is still to come there is no better known than
  // the field at the particle.
  const bool radiates = evolution.sector.l >= 2 && evolution.m.back() > 0 && !evolution.vacuum;
  for (std::size_t k = radiates ? slot::wave_at_infinity : slot::fields; k < error.size(); ++k) {
    error[k] = std::max(error[k], error[slot::fields]);
  }
  return error;
}

}  // namespace selfforce::solver1d::detail
