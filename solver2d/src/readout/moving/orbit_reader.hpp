#pragma once

#include <selfforce/background/record.hpp>
#include <selfforce/background/result.hpp>

#include "grid/moving/harmonics.hpp"
#include "grid/probe.hpp"
#include "particle/quantities.hpp"
#include "particle/worldline.hpp"

namespace selfforce::solver2d::detail {

/// Reads one mode of an eccentric orbit: on the worldline, and at both ends of the slices.
class OrbitReader {
 public:
  /// The force is wanted at `phases` equal steps of chi.
  OrbitReader(const Cycle& cycle, const Harmonics& harmonics, int phases);

  /// Appends the column r, and those of Worldline::observe(), for one state.
  void observe(const Moment& moment, const State& state, Table& series) const;
  /// The same, with t and chi, at `samples` equal steps of chi through a history, and at its end.
  Table tabulate(const State& history, int samples) const;
  /// The force around the orbit and its means over proper time, and the mean fluxes.
  Quantities<double> measure(const State& history) const;
  /// The error of that force from the finite number of phases in the cycle.
  Quantities<double> aliasing(const State& history) const;

 private:
  LocalField read(const Moment& moment, const State& state) const;
  std::vector<LocalField> read(const State& history) const;
  LocalField interpolate(const std::vector<LocalField>& at_phases, double chi) const;
  void add_fluxes(const State& history, Quantities<double>& quantities) const;

  const Cycle& cycle_;
  const Harmonics& harmonics_;
  int phases_;
  RowRange rows_;  ///< those that the probe reads
  Probe probe_;
};

/// What static_correction() adds to the quantities of m = 0.
Quantities<double> closed_form_shift(const Geodesic& orbit, Monopole monopole, int phases);

}  // namespace selfforce::solver2d::detail
