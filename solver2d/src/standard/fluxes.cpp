#include <selfforce/solver2d/detail/fluxes.hpp>

#include <selfforce/solver2d/detail/standard_mesh.hpp>

// At both ends the flux is (1/32 pi) times the integral of N_AB N^AB over the unit sphere, where the news
// N_AB is the time derivative of the trace-free part of h_AB/r. Adding m and -m makes that
//   (1/4) Integral (|N_thth|^2 + |N_thph|^2) sin(theta) dtheta.

namespace selfforce::solver2d::detail {
namespace {

using namespace component;

double square(const Pair<double>& news) { return news.first * news.first + news.second * news.second; }

Pair<double> shear_rate(const State& state, int part, int row, int column) {
  Components<double> V;
  for (int c = 0; c < component_count; ++c) V[c] = state.line(row, rate, part, c)[column];
  return split(V).shear;
}

}  // namespace

FluxMeter::FluxMeter(const System& system)
    : system_(system), quadrature_(standard_polar_quadrature(system.columns)) {}

double FluxMeter::at_infinity(const State& state) const {
  const Shape shape = state.shape();
  double flux = 0;
  for (int part = 0; part < shape.parts && system_.m != 0; ++part) {
    for (int j = 0; j < shape.columns; ++j)
      flux += quadrature_[j] * square(shear_rate(state, part, shape.rows - 1, j)) / 4;
  }
  return flux;
}

// On the horizon that holds in a gauge with h_vv = h_vA = 0, which keeps the generators in place. The vector
// xi that leads there has (d_v - 1/4) xi_v = -U_vv/4 and d_v xi_A = -(U_vA + D_A xi_v), so the news is
//   N = d_v shear - strain(U_vA + D_A xi_v).
double FluxMeter::at_horizon(const State& state) const {
  if (system_.m == 0) return 0;
  const int columns = state.shape().columns;
  State gauge({1, columns, 2});
  for (int j = 0; j < columns; ++j)
    gauge.set(0, field, tt, j, state.get(0, field, tt, j) / Complex(1, 4 * system_.omega));

  double flux = 0;
  for (int part = 0; part < 2; ++part) {
    const auto derivatives = [&](int j) {
      return sphere_derivatives(angles_at(system_, j), angular_jet_at(system_, gauge, part, 0, j));
    };
    for (int j = 0; j < columns; ++j) {
      const Pair<double> gradient = derivatives(j).grad_vv;
      gauge.line(0, field, part, tth)[j] = state.line(0, field, part, tth)[j] + gradient.first;
      gauge.line(0, field, part, tph)[j] = state.line(0, field, part, tph)[j] + gradient.second;
    }
    for (int j = 0; j < columns; ++j)
      flux += quadrature_[j] * square(shear_rate(state, part, 0, j) - derivatives(j).strain_v) / 4;
  }
  return flux;
}

}  // namespace selfforce::solver2d::detail
