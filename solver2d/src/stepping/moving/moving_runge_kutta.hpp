#pragma once

#include <vector>

#include "grid/moving/cycle.hpp"
#include "kernel/team.hpp"
#include "particle/worldtube.hpp"

namespace selfforce::solver2d::detail {

/// The classical Runge-Kutta method on rows that move, with the anomaly psi for the time:
///   dy/dpsi = F(psi, y)/(dpsi/dtau).
/// The operator changes from stage to stage, so the nested form of RungeKutta would be of second order here.
/// The source is interpolated between the phases of a cycle, and is switched on over the time `ramp`.
class MovingRungeKutta {
 public:
  /// The sources of this many steps are interpolated in one pass over their table.
  static constexpr int most_steps = 7;

  MovingRungeKutta(const Cycle& cycle, const std::vector<Worldtube>& tubes, double ramp, Team& team);

  /// Takes up to `most_steps` steps of h from that anomaly.
  void advance(State& state, double anomaly, double h, int steps);

 private:
  /// At anomaly, anomaly + spacing, ...
  void interpolate_sources(double anomaly, double spacing, int count);
  void move_to(double anomaly);
  /// out = base + h dy/dpsi at the present phase, for y = in.
  void stage(const State& in, const State& base, double h, const Source& source, State& out);

  const Cycle& cycle_;
  double ramp_;
  Team& team_;
  RowRange driven_;      ///< the rows that have a source
  AlignedVector table_;  ///< of that source, as [row][phase][slot]
  std::vector<Source> sources_;
  Moment now_;
  System system_;
  std::array<State, 3> stages_;
};

}  // namespace selfforce::solver2d::detail
