#pragma once

#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include <selfforce/solver2d/solver.hpp>

#include "particle/puncture.hpp"
#include "particle/worldline.hpp"
#include "readout/fluxes.hpp"
#include "stepping/dynamics.hpp"
#include "sum/run_result.hpp"

namespace selfforce::solver2d::detail {

/// Reads the states of one mode on one mesh, to which it keeps a reference.
class Instruments {
 public:
  Instruments(const Geodesic& orbit, const Mesh& mesh);

  Quantities<double> measure(const State& state) const;
  /// Appends the same to the columns of their names, with whatever else belongs in a worldline table.
  void observe(const State& state, Table& series) const;
  /// Adds what only the last slice gives: the phases of the waves, the strain, the constraint violation and,
  /// if asked, the tables of slices.
  void finish(const Worldtube& tube, const State& state, bool slices, RunResult& result) const;

 private:
  Geodesic orbit_;
  const Mesh& mesh_;
  Worldline worldline_;
  FluxMeter fluxes_;
};

/// The parts of the default scheme that depend on the black hole, for one circular orbit around it.
class Spacetime {
 public:
  Spacetime(const Geodesic& orbit, const Settings& settings, int puncture_order);

  Mesh mesh(int m, int resolution) const;
  /// Several tasks may ask at once.
  PunctureMode puncture(int m) const;
  /// What a run without a particle starts from.
  State vacuum_data(const Mesh& mesh) const;
  /// What fixes the zero modes of m = 0 and 1.
  Feedback feedback(const Mesh& mesh, TaskContext& context) const;

  /// The cost of a grid point, over that in Schwarzschild.
  double relative_cost() const;
  /// These are as in ModeSolver.
  void convert(Monopole monopole, Mode& mode) const;
  Quantities<double> monopole_shift(Monopole monopole) const;
  std::vector<std::string> notes(int m) const;

 private:
  Geodesic orbit_;
  Settings settings_;
  int order_;
  /// Expanded by the first task that needs it, so that checking the settings stays instant.
  mutable std::once_flag expanded_;
  mutable std::shared_ptr<const Puncture> puncture_;
};

}  // namespace selfforce::solver2d::detail
