#include "schemes/default/spacetime.hpp"

#include <selfforce/analytic/kerr_modes.hpp>

#include "grid/friction.hpp"
#include "grid/slicing.hpp"
#include "readout/slices.hpp"
#include "schemes/default/mesh.hpp"
#include "schemes/schemes.hpp"
#include "steady/kerr_zero_modes.hpp"
#include "stepping/vacuum.hpp"
#include "stepping/zero_mode_feedback.hpp"

namespace selfforce::solver2d::detail {
namespace {

/// A steady solve does so too, if it is given a time to run on for.
bool follows_time(const Settings& settings) {
  return method_of(settings) == Method::evolution || settings.tmax;
}

}  // namespace

Instruments::Instruments(const Geodesic& orbit, const Mesh& mesh)
    : orbit_(orbit), mesh_(mesh), worldline_(orbit, mesh), fluxes_(mesh.system) {}

Quantities<double> Instruments::measure(const State& state) const {
  const Force F = worldline_.measure(state);
  return {F.H, F.F_t, F.F_r, fluxes_.at_infinity(state).flux, fluxes_.at_horizon(state).flux};
}

void Instruments::observe(const State& state, Table& series) const {
  worldline_.observe(state, series);
  series["flux_infinity"].push_back(fluxes_.at_infinity(state).flux);
  series["flux_horizon"].push_back(fluxes_.at_horizon(state).flux);
}

void Instruments::finish(const Worldtube& tube, const State& state, bool slices, RunResult& result) const {
  result.phased[quantity::flux_infinity] = fluxes_.at_infinity(state).phased_flux;
  result.phased[quantity::flux_horizon] = fluxes_.at_horizon(state).phased_flux;
  result.strain = fluxes_.strain(state);
  for (Complex& h : result.strain) h *= std::polar(1.0, mesh_.system.omega * Slicing(orbit_).wave_delay());
  result.diagnostics.constraint_violation = constraint_violation(mesh_, tube, state);
  if (slices) add_slices(orbit_, mesh_, tube, state, result.tables);
}

Spacetime::Spacetime(const Geodesic& orbit, const Settings& settings, int puncture_order)
    : orbit_(orbit), settings_(settings), order_(puncture_order) {}

Mesh Spacetime::mesh(int m, int resolution) const {
  Mesh mesh = default_mesh(orbit_, m, resolution, settings_.tube_scale);
  if (!follows_time(settings_)) return mesh;
  if (orbit_.spin() != 0) stabilise_in_kerr(mesh.system);
  add_wide_orbit_friction(wide_orbit_friction(orbit_), mesh.system);
  return mesh;
}

PunctureMode Spacetime::puncture(int m) const {
  std::call_once(expanded_, [this] { puncture_ = std::make_shared<const Puncture>(orbit_, order_); });
  return [m, puncture = puncture_](double r, std::span<const double> theta) {
    return puncture->samples(m, r, theta);
  };
}

State Spacetime::vacuum_data(const Mesh& mesh) const { return gaussian_data(orbit_, mesh.system); }

Feedback Spacetime::feedback(const Mesh& mesh, TaskContext& context) const {
  if (orbit_.spin() == 0) return zero_mode_feedback(orbit_.circle().value(), mesh);
  if (follows_time(settings_)) return kerr_feedback(orbit_, mesh, context);
  // The zero modes of m = 1 do not turn with the particle, so they leave its steady solution unique.
  return mesh.system.m == 0 ? rough_kerr_feedback(orbit_, mesh) : Feedback{};
}

double Spacetime::relative_cost() const { return orbit_.spin() == 0 ? 1 : 3; }

void Spacetime::convert(Monopole monopole, Mode& mode) const { convert_on_circle(orbit_, monopole, mode); }

Quantities<double> Spacetime::monopole_shift(Monopole monopole) const {
  if (orbit_.spin() == 0) return shift_on_circle(orbit_.circle().value(), monopole);
  const auto shift = analytic::kerr_monopole_shift(orbit_, monopole);
  return {shift.H, 0, shift.F_r};
}

std::vector<std::string> Spacetime::notes(int m) const {
  if (orbit_.spin() == 0 || m != 0 || settings_.vacuum) return {};
  return {
      "In Kerr, F_r is in the Lorenz gauge that is regular on the future horizon and in which the integral "
      "of "
      "Sigma hbar^r_t over a sphere vanishes, as h_tr does in Schwarzschild. H and the redshift do not "
      "depend "
      "on this convention. Berndtson's monopole stands for the stationary m = 0 that is also regular at "
      "infinity, and gives the black hole the energy -alpha and angular momentum -2 a alpha, with alpha = "
      "Omega L."};
}

}  // namespace selfforce::solver2d::detail
