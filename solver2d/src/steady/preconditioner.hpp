#pragma once

#include <memory>
#include <vector>

#include "kernel/kernel.hpp"
#include "kernel/team.hpp"
#include "steady/banded.hpp"
#include "steady/polar_basis.hpp"

namespace selfforce::solver2d::detail {

/// An approximate inverse of shift - J, for the linear operator J of the ingoing equations. It keeps the
/// radial operator whole, and drops the angular coupling between sectors. In Schwarzschild that comes only
/// from the grid, and in Kerr also from the spin.
class Preconditioner {
 public:
  Preconditioner(const System& system, double shift, Team& team);

  void apply(const State& in, State& out);

  /// The factorised mu^2 - mu B - A, where dV/dtau = A U + B V in the laboratory frame. There is one batch
  /// for each `widest_vector` sectors.
  using Factors = std::vector<std::shared_ptr<const BandedBatch>>;
  /// The same for another mu, and a `system` with other rows. If the factors of a `similar` mu are given,
  /// only the lowest sectors are factorised anew, since in the others the angular Laplacian outweighs the
  /// difference.
  Factors factors_for(const System& system, Complex mu, Factors similar = {}) const;
  /// Sets the field of `out` to the inverse of `factors` on the rate of `in`.
  void solve(const Factors& factors, const State& in, State& out);

 private:
  /// From the rate slot of `in` to that of `amplitudes_`, and from there to the field slot of `out`.
  void to_sectors(RowRange rows, const State& in);
  void from_sectors(RowRange rows, State& out);
  /// Inverts `factors` on the amplitudes of one batch.
  void solve_batch(const Factors& factors, int batch);

  const System& system_;
  Team& team_;
  Complex mu_;  ///< shift - i omega
  PolarBasis basis_;
  Factors batches_;
  Source vacuum_;
  State work_, amplitudes_;
};

}  // namespace selfforce::solver2d::detail
