#pragma once

#include <optional>
#include <vector>

#include "grid/moving/harmonics.hpp"
#include "particle/worldtube.hpp"
#include "steady/periodic/pinned_modes.hpp"
#include "steady/periodic/zero_mode_basis.hpp"
#include "steady/preconditioner.hpp"

namespace selfforce::solver2d::detail {

/// The equations of the periodic state, collocated at the phases of a cycle. With D the time derivative on
/// those, and dV/dtau = A U + B V in vacuum, the history U obeys
///   L U = (D^2 - B D - A) U = source.
/// Each row at each phase is divided by the size of its second derivatives, relative to that of one fixed
/// mesh. What is left hardly depends on the phase: near the particle Laplace's operator is the same at every
/// scale, and far from it the rows barely move. So a good preconditioner inverts, on each harmonic of D, the
/// operator of a mesh that is frozen where that harmonic lives.
class PeriodicEquations {
 public:
  PeriodicEquations(const Cycle& cycle, const Harmonics& harmonics, const std::vector<Worldtube>& tubes,
                    Team& team);

  /// The history that some unknowns stand for. It lasts until the next call.
  const State& history(const State& unknowns);
  /// L U, and source - L U, for the history U of `in`.
  void apply(const State& in, State& out) { evaluate_rows(history(in), 0, 1, out); }
  void residual(const State& in, State& out) { evaluate_rows(history(in), 1, -1, out); }
  void precondition(const State& in, State& out);

 private:
  /// out = sign * (L in - drive * source).
  void evaluate_rows(const State& in, double drive, double sign, State& out);
  /// The frozen operator at the frequency of each harmonic.
  void factorise();
  /// Inverts the frozen operator on harmonic k of `rates_`, in place.
  void solve_harmonic(int k);

  const Cycle& cycle_;
  const Harmonics& harmonics_;
  const std::vector<Worldtube>& tubes_;
  Team& team_;
  std::optional<int> singular_;
  System reference_;  ///< sets the scale of each row
  Preconditioner preconditioner_;
  std::vector<System> frozen_;                    ///< for each harmonic
  std::vector<Preconditioner::Factors> factors_;  ///< for each harmonic
  std::optional<PinnedModes> pinned_;
  std::optional<ZeroModeBasis> basis_;  ///< for m = 0 and 1
  State unfolded_;
  State rates_;          ///< a history, or its harmonics
  State slice_, image_;  ///< at one phase
  State harmonic_;
};

}  // namespace selfforce::solver2d::detail
