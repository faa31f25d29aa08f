#pragma once

#include <vector>

#include "grid/mesh.hpp"
#include "grid/moving/phases.hpp"
#include "grid/rows.hpp"

namespace selfforce::solver2d::detail {

/// Rows that follow the particle of an eccentric orbit, on slices that stay fixed. The row that lies at R
/// when the particle is at r_p = p moves as
///   r - 2 = (R - 2) sigma^W,   sigma = (r_p - 2)/(p - 2),   W = 4s(1 - s),   s = (R - 2)/(R + p - 4).
/// So the particle, the worldtube, the horizon and infinity each keep their rows. A state holds U and its
/// rate V along the row, times exp(i m phi_p).
class MovingMesh {
 public:
  /// `rest` has a row at the semi-latus rectum. `friction` is the strength of add_wide_orbit_friction().
  MovingMesh(const Geodesic& orbit, Mesh rest, double friction = 0);

  const Geodesic& orbit() const { return orbit_; }
  const Mesh& rest() const { return rest_; }
  int m() const { return rest_.system.m; }
  double sigma(double particle_radius) const { return (particle_radius - 2) / (p_ - 2); }

  /// The x = 2/r of row i, as a function of its X = 2/R.
  Taylor position(int i, const Moment& moment) const;
  /// The wave operator along row i, with derivatives in X.
  RadialOperator operator_at(int i, const Moment& moment) const;
  /// Gives a copy of the system at rest the rows and the frequency of a moment.
  void move(const Moment& moment, System& system) const;
  /// The R of the row that would be at r.
  double rest_radius(double r, const Moment& moment) const;

 private:
  /// W as a function of X.
  Taylor mobility(double X) const;

  Geodesic orbit_;
  double p_, friction_;
  Slicing slicing_;
  Mesh rest_;
  std::vector<RowStencil> stencils_;
};

}  // namespace selfforce::solver2d::detail
