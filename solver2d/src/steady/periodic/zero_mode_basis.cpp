#include "steady/periodic/zero_mode_basis.hpp"

#include <algorithm>
#include <cmath>

#include "stepping/zero_mode_feedback.hpp"

namespace selfforce::solver2d::detail {
namespace {

/// gamma times p. It makes the zero modes about as stiff as the rest of the field.
constexpr double zero_mode_stiffness = 1.4;

State chain_on(const Geodesic& orbit, const System& system) {
  const std::vector<ZeroMode> chain = system.formulation().zero_modes(system.m);
  State both({system.shape().rows, system.shape().columns, 1});
  for (const Slot slot : {field, rate}) {
    const State mode = sample_zero_mode(orbit, system, 1, {chain[slot].shape});
    for (int i = 0; i < both.shape().rows; ++i)
      std::copy_n(mode.data(i), both.shape().part_size(), both.data(i, slot));
  }
  return both;
}

/// Adds b Z + b_rate Y to a slot of row i.
void add_chain(const State& chain, int i, Complex b, Complex b_rate, int parts, double* slot) {
  const std::ptrdiff_t size = chain.shape().part_size();
  const double *Z = chain.data(i, field), *Y = chain.data(i, rate);
  for (std::ptrdiff_t n = 0; n < size; ++n) slot[n] += b.real() * Z[n] + b_rate.real() * Y[n];
  for (std::ptrdiff_t n = 0; parts == 2 && n < size; ++n)
    slot[size + n] += b.imag() * Z[n] + b_rate.imag() * Y[n];
}

}  // namespace

ZeroModeBasis::ZeroModeBasis(const Cycle& cycle, const Harmonics& harmonics,
                             const std::vector<System>& frozen, std::optional<int> singular)
    : cycle_(cycle), harmonics_(harmonics), singular_(singular) {
  for (const System& system : frozen) frozen_modes_.push_back(chain_on(cycle.mesh().orbit(), system));
  for (int j = 0; j < cycle.phases(); ++j) modes_.push_back(chain_on(cycle.mesh().orbit(), cycle.system(j)));
  // The overlap with Z over the horizon, in a component that it has there.
  const int c = cycle.mesh().m() == 0 ? component::tt : component::thth;
  const std::vector<double> weights = polar_quadrature(cycle.system(0).columns);
  for (int j = 0; j < cycle.system(0).columns.count(); ++j)
    measure_.emplace_back(tiled(c, j), weights[j] * modes_[0].line(0, field, 0, c)[j]);
  const double norm = evaluate(measure_, modes_[0]);
  for (auto& [position, weight] : measure_) weight /= norm;
}

Complex ZeroModeBasis::amplitude(const double* horizon, int parts) const {
  Complex sum;
  for (const auto& [position, weight] : measure_)
    sum +=
        weight * Complex(horizon[position], parts == 2 ? horizon[cycle_.shape().part_size() + position] : 0);
  return sum;
}

double ZeroModeBasis::gain(int k) const {
  if (k == singular_) return 0;
  const double gamma = zero_mode_stiffness / cycle_.mesh().orbit().semi_latus_rectum();
  return std::pow(gamma / harmonics_.frequency(k), 2);
}

void ZeroModeBasis::unfold(const State& X, State& U, Team& team) const {
  const Shape shape = cycle_.shape();
  const int phases = cycle_.phases();
  AlignedVector horizon(2 * shape.part_size() * harmonics_.count());
  harmonics_.analyse(cycle_.slot(X, 0), horizon.data());
  std::vector<Complex> b(phases), b_rate(phases);
  for (int k = 0; k < harmonics_.count(); ++k) {
    // In a real field, each harmonic stands for its conjugate too.
    const Complex b_k =
        (shape.parts == 1 ? 2 : 1) * gain(k) * amplitude(&horizon[2 * shape.part_size() * k], 2);
    for (int j = 0; j < phases; ++j) {
      b[j] += b_k * harmonics_.wave(k, j);
      b_rate[j] += Complex(0, -harmonics_.frequency(k)) * b_k * harmonics_.wave(k, j);
    }
  }
  team.for_each(shape.rows, [&](int i) {
    for (int j = 0; j < phases; ++j) {
      std::copy_n(cycle_.slot(X, i, j), shape.slot_size(), cycle_.slot(U, i, j));
      add_chain(modes_[j], i, b[j], b_rate[j], shape.parts, cycle_.slot(U, i, j));
    }
  });
}

void ZeroModeBasis::fold(int k, State& harmonic) const {
  const Complex mu(0, -harmonics_.frequency(k));
  const Complex of_chain = 1.0 + mu * amplitude(frozen_modes_[k].data(0, rate), 1);
  const Complex b = gain(k) * amplitude(harmonic.data(0), 2) / (1.0 + gain(k) * of_chain);
  for (int i = 0; i < harmonic.shape().rows; ++i)
    add_chain(frozen_modes_[k], i, -b, -mu * b, 2, harmonic.data(i));
}

}  // namespace selfforce::solver2d::detail
