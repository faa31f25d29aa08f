#include "steady/periodic/periodic_equations.hpp"

#include <algorithm>
#include <cmath>

namespace selfforce::solver2d::detail {
namespace {

/// The preconditioner damps a singular harmonic at this rate over p, a twentieth of that of the slowest
/// transient.
constexpr double singular_damping = 1e-3;

/// Harmonics share a mesh, and the factors of their high sectors, if the logarithms of their frequencies and
/// of their heights are this close.
constexpr double similar_frequencies = 0.9, similar_heights = 0.15;

/// The mean of ln(r_p - 2) where harmonic k lives. A slow one is spread evenly over time, but a fast one
/// exists only near periastron, where the phases are close enough to hold it. The power 1 would make this a
/// mean over time, and 0 a mean over the phases; the one in between took the fewest iterations.
double log_height_of(const Cycle& cycle, const Harmonics& harmonics, int k) {
  constexpr double power = 0.6;
  double sum = 0, total = 0;
  for (int j = 0; j < cycle.phases(); ++j) {
    const double weight = std::norm(harmonics.wave(k, j)) * std::pow(cycle.weight(j), power);
    sum += weight * std::log(cycle.moment(j).particle.r - 2);
    total += weight;
  }
  return sum / total;
}

/// The geometric mean of the factors of a row's angular and radial second derivatives. The motion changes
/// their ratio, and dividing by this shares the change between them.
double row_size(const Row& row) {
  double radial = row.angular;  // so that it does not vanish at infinity
  for (const double weight : row.on_field) radial += std::abs(weight);
  return std::sqrt(row.angular * radial);
}

System frozen_at(const Cycle& cycle, double log_height) {
  System system = cycle.system(0);
  cycle.mesh().move({.particle = {.r = 2 + std::exp(log_height)}}, system);
  const Geodesic& orbit = cycle.mesh().orbit();
  return at_frequency(system,
                      system.m == 0 ? orbit.radial_frequency() : system.m * orbit.azimuthal_frequency());
}

}  // namespace

PeriodicEquations::PeriodicEquations(const Cycle& cycle, const Harmonics& harmonics,
                                     const std::vector<Worldtube>& tubes, Team& team)
    : cycle_(cycle),
      harmonics_(harmonics),
      tubes_(tubes),
      team_(team),
      singular_(singular_harmonic(cycle, harmonics)),
      reference_(frozen_at(cycle, log_height_of(cycle, harmonics, singular_.value_or(0)))),
      preconditioner_(reference_, 0, team),
      frozen_(harmonics.count()),
      factors_(harmonics.count()),
      rates_(cycle.history_shape()),
      slice_(cycle.shape()),
      image_(cycle.shape()),
      harmonic_(reference_.shape()) {
  factorise();
  if (singular_) {
    pinned_.emplace(cycle, harmonics, *singular_, reference_,
                    [&](State& state) { preconditioner_.solve(factors_[*singular_], state, state); });
  }
  if (reference_.m > 1) return;
  basis_.emplace(cycle, harmonics, frozen_, singular_);
  unfolded_ = State(cycle.history_shape());
}

void PeriodicEquations::factorise() {
  std::vector<Complex> mu;
  std::vector<double> heights;
  std::vector<int> leaders;  // the first of each run of similar harmonics
  for (int k = 0; k < harmonics_.count(); ++k) {
    mu.emplace_back(k == singular_ ? singular_damping / cycle_.mesh().orbit().semi_latus_rectum() : 0,
                    -harmonics_.frequency(k));
    heights.push_back(log_height_of(cycle_, harmonics_, k));
    if (k == 0 || std::abs(std::log(mu[k] / mu[leaders.back()])) > similar_frequencies ||
        std::abs(heights[k] - heights[leaders.back()]) > similar_heights)
      leaders.push_back(k);
  }
  leaders.push_back(harmonics_.count());
  team_.for_each(static_cast<int>(leaders.size()) - 1, [&](int run) {
    const int middle = (leaders[run] + leaders[run + 1]) / 2;
    const System system = frozen_at(cycle_, heights[middle]);
    factors_[middle] = preconditioner_.factors_for(system, mu[middle]);
    for (int k = leaders[run]; k < leaders[run + 1]; ++k) {
      frozen_[k] = system;
      if (k != middle) factors_[k] = preconditioner_.factors_for(system, mu[k], factors_[middle]);
    }
  });
}

const State& PeriodicEquations::history(const State& unknowns) {
  if (!basis_) return unknowns;
  basis_->unfold(unknowns, unfolded_, team_);
  return unfolded_;
}

void PeriodicEquations::evaluate_rows(const State& in, double drive, double sign, State& out) {
  const Shape shape = cycle_.shape();
  const int phases = cycle_.phases();
  team_.for_each(shape.rows, [&](int i) { cycle_.differentiate(in, i, 0, phases, cycle_.slot(rates_, i)); });
  team_.for_each(shape.rows, [&](int i) { cycle_.differentiate(rates_, i, 0, phases, cycle_.slot(out, i)); });

  std::vector<Complex> amplitudes;
  for (int j = 0; j < phases; ++j) {
    team_.for_each_block(shape.rows, [&](RowRange rows) {
      cycle_.load(in, j, rows, field, slice_);
      cycle_.load(rates_, j, rows, rate, slice_);
    });
    const System& system = cycle_.system(j);
    team_.for_each_block(shape.rows, [&](RowRange rows) {
      vector_kernel(system, {slice_, slice_, image_, 0, 1, tubes_[j].source(), drive, rows});
      for (int i = rows.first; i < rows.last; ++i) {
        const double scale = sign * row_size(reference_.rows[i]) / row_size(system.rows[i]);
        const double* acceleration = image_.data(i, rate);
        double* result = cycle_.slot(out, i, j);
        for (std::ptrdiff_t k = 0; k < shape.slot_size(); ++k)
          result[k] = scale * (result[k] - acceleration[k]);
      }
    });
    if (pinned_) pinned_->measure(j, slice_, amplitudes);
  }
  if (pinned_) pinned_->push(amplitudes, sign, out, team_);
}

void PeriodicEquations::precondition(const State& in, State& out) {
  const int rows = cycle_.shape().rows;
  team_.for_each(rows, [&](int i) { harmonics_.analyse(cycle_.slot(in, i), cycle_.slot(rates_, i)); });
  for (int k = 0; k < harmonics_.count(); ++k) solve_harmonic(k);
  team_.for_each(rows, [&](int i) { harmonics_.synthesise(cycle_.slot(rates_, i), cycle_.slot(out, i)); });
}

void PeriodicEquations::solve_harmonic(int k) {
  const Shape shape = harmonic_.shape();
  const auto amplitudes = [&](int i) { return cycle_.slot(rates_, i) + k * shape.slot_size(); };
  for (int i = 0; i < shape.rows; ++i) {
    const double scale = row_size(frozen_[k].rows[i]) / row_size(reference_.rows[i]);
    std::transform(amplitudes(i), amplitudes(i) + shape.slot_size(), harmonic_.data(i, rate),
                   [scale](double amplitude) { return scale * amplitude; });
  }
  preconditioner_.solve(factors_[k], harmonic_, harmonic_);
  if (pinned_ && k == pinned_->harmonic()) {
    for (int i = 0; i < shape.rows; ++i) std::fill_n(harmonic_.data(i, rate), shape.slot_size(), 0.0);
    pinned_->correct(harmonic_);
  }
  if (basis_) basis_->fold(k, harmonic_);
  for (int i = 0; i < shape.rows; ++i)
    std::copy_n(harmonic_.data(i, field), shape.slot_size(), amplitudes(i));
}

}  // namespace selfforce::solver2d::detail
