#include "error_model.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "particle.hpp"

namespace selfforce::solver1d::detail {
namespace {

/// The even dipole is driven close to its double zero mode, which magnifies any error as 1/Omega^2.
double resonance(const Sector& sector, double r0) { return sector.is_even_dipole() ? r0 * r0 * r0 : 0; }

/// `factor` times the distance, plus round-off: `noise` times the size and `resonant_noise` times the value.
std::vector<double> errors(const Comparison& c, double factor, double noise, double resonant_noise) {
  const auto at_r0 = c.values.begin() + slot::fields;
  const double largest = std::max(*std::max_element(at_r0, at_r0 + 10), std::numeric_limits<double>::min());
  std::vector<double> error(c.values.size());
  for (std::size_t k = 0; k < error.size(); ++k) {
    // The resonant error is nearly pure gauge, so it cancels in the observables almost as well as the field
    // does.
    const double floor = k < c.sizes.size() ? noise * c.sizes[k] + 20 * resonant_noise * c.values[k]
                                            : (noise + resonant_noise) * std::max(c.values[k], largest);
    // A distance that is close to round-off is no sign of convergence, and counts in full.
    error[k] = std::max(factor * c.distances[k], std::min(c.distances[k], 30 * floor)) + floor;
  }
  // Two values may agree by accident, so none is taken to be better than the fields as a whole. Those at one
  // radius share one error, and nothing has a smaller relative error than those at r0.
  for (auto first = error.begin() + slot::fields; first != error.end(); first += 10) {
    std::fill_n(first, 10, *std::max_element(first, first + 10));
  }
  const double relative = error[slot::fields] / largest;
  for (std::size_t k = 0; k < error.size(); ++k) error[k] = std::max(error[k], relative * c.values[k]);
  return error;
}

}  // namespace

std::vector<double> route_errors(const Comparison& routes, const Sector& sector, double r0, double accuracy,
                                 double epsilon, double constraint_violation) {
  // The routes share the round-off of the source, some of which shows in the constraints. More builds up with
  // the number of e-folds by which the solutions grow.
  const double noise = (64 + 4 * sector.l * std::log(r0)) * accuracy + 4 * epsilon + 2 * constraint_violation;
  return errors(routes, 2, noise, accuracy * resonance(sector, r0) / 4);
}

std::vector<double> grid_errors(const Comparison& runs, const Evolution& finer, int coarser_degree,
                                double r0) {
  // Second derivatives magnify round-off, and most of all near a zero mode, that is, at l < 2 or m = 0.
  const double unit = finer.degree * finer.degree * std::numeric_limits<double>::epsilon();
  const bool slow = finer.sector.l < 2 || finer.m.back() == 0;
  const auto with_factor = [&](double factor) {
    return errors(runs, factor, (slow ? 40 : 8) * unit, unit * resonance(finer.sector, r0) / 10);
  };
  // A vacuum run is limited by its time step, whose error goes as degree^-4.
  if (finer.vacuum)
    return with_factor(std::max(1.0, 2 / (std::pow(double(finer.degree) / coarser_degree, 4) - 1)));

  // With each degree the error of a steady field falls by a factor of about 17 on the edges of elements, and
  // 4 within them. It does not fall evenly, so the credit taken is less, and none beyond two degrees.
  const auto with_gain = [&](double gain) {
    return with_factor(1 / (std::pow(gain, std::min(finer.degree - coarser_degree, 2)) - 1));
  };
  // The filter of the undamped equations takes away the advantage of the edges.
  const bool on_edges = finer.radii.empty() && finer.damp_constraints, asymptotic = coarser_degree >= 4;
  std::vector<double> error = with_gain(on_edges && asymptotic ? 4 : 1.5);
  // In a sum over m the unevenness averages out.
  if (!finer.field_history) {
    const std::vector<double> in_sum = with_gain(asymptotic ? 7 : 5);
    for (const int k : {slot::H, slot::F_t, slot::F_r}) error[k] = in_sum[k];
  }
  return error;
}

std::vector<double> relaxation_errors(const Comparison& fits, const Evolution& evolution, double r0) {
  // Until light has crossed the orbit a few times the field is still building up, and two fits to it are both
  // far out. The even dipole, in which the black hole is dragged along, takes a good part of an orbit.
  const double build_up = evolution.sector.is_even_dipole() ? 3 * r0 * std::sqrt(r0) : 6 * r0;
  // With Euler's rule the rival ends half way, where even a t^-2 tail is 4 times as large.
  const double factor = evolution.rule == Rule::backward_euler ? 0.7 : evolution.field_history ? 2 : 1;
  return errors(fits, factor * (1 + std::pow(build_up / evolution.tmax(), 2)), 0, 0);
}

}  // namespace selfforce::solver1d::detail
