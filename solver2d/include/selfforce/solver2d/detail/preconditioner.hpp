#pragma once

#include <vector>

#include <selfforce/solver2d/detail/banded.hpp>
#include <selfforce/solver2d/detail/kernel.hpp>
#include <selfforce/solver2d/detail/polar_basis.hpp>

namespace selfforce::solver2d::detail {

/// An approximate inverse of shift - J, for the linear operator J of the ingoing equations. It keeps the
/// radial operator whole, and drops the angular coupling between sectors.
class Preconditioner {
 public:
  Preconditioner(const System& system, double shift);

  void apply(const State& in, State& out);

 private:
  /// Solves (mu^2 - mu B - A) U = the rate slot of `work_`, where dV/dtau = A U + B V in the laboratory
  /// frame.
  void solve_for_field(State& out);

  const System& system_;
  Complex mu_;  ///< shift - i omega
  PolarBasis basis_;
  std::vector<BandedBatch> batches_;  ///< one for each `widest_vector` sectors
  Source vacuum_;
  State work_, amplitudes_;
  std::vector<ComplexLanes> unknowns_;
};

}  // namespace selfforce::solver2d::detail
