#pragma once

#include <optional>
#include <vector>

#include "grid/moving/harmonics.hpp"
#include "kernel/team.hpp"
#include "stepping/dynamics.hpp"

namespace selfforce::solver2d::detail {

/// A change of unknowns for the periodic solve of m = 0 and 1.
///
/// Let Z be the zero mode that stays, N or T, and Y the one that grows into it. Then b Z + (db/dtau) Y leaves
/// a residual of the order of d^2b/dtau^2, so a slow harmonic makes the equations nearly singular, along a
/// direction that moves with the rows and that no frozen preconditioner can follow. With a(X) a measure of Z,
///   U = X + b Z + (db/dtau) Y,   d^2b/dtau^2 = -gamma^2 a(X).
/// In terms of X, the eigenvalue omega^2 of that direction has become omega^2 + gamma^2.
class ZeroModeBasis {
 public:
  /// `frozen` has the preconditioner's system for each harmonic. A `singular` harmonic is left alone.
  ZeroModeBasis(const Cycle& cycle, const Harmonics& harmonics, const std::vector<System>& frozen,
                std::optional<int> singular);

  /// The history U of the unknowns X.
  void unfold(const State& X, State& U, Team& team) const;
  /// The inverse on the frozen mesh, for the field of harmonic k.
  void fold(int k, State& harmonic) const;

 private:
  /// a(), of the slot of the horizon, which has that many parts.
  Complex amplitude(const double* horizon, int parts) const;
  /// b over a(X).
  double gain(int k) const;

  const Cycle& cycle_;
  const Harmonics& harmonics_;
  std::optional<int> singular_;
  Functional measure_;  ///< of one part of the horizon's slot
  /// Z and Y are real. They are kept as the field and the rate of a state with one part.
  std::vector<State> modes_;         ///< at each phase
  std::vector<State> frozen_modes_;  ///< for each harmonic
};

}  // namespace selfforce::solver2d::detail
