#pragma once

#include <vector>

#include "grid/moving/moving_mesh.hpp"

namespace selfforce::solver2d::detail {

/// A moving mesh at equal steps of the anomaly around the orbit.
///
/// A *history* is the field U at all of them. It borrows the storage of a State, in the order
/// [row][phase][slot], and each row ends with one spare slot of zeros.
class Cycle {
 public:
  Cycle(const MovingMesh& mesh, int phases);

  const MovingMesh& mesh() const { return mesh_; }
  int phases() const { return static_cast<int>(moments_.size()); }
  const Moment& moment(int j) const { return moments_[j]; }
  /// Its omega is zero, since the cycle's own time derivative turns the frame, at the rate m dphi_p/dtau.
  const System& system(int j) const { return systems_[j]; }
  double turning_rate(int j) const { return mesh_.m() * moments_[j].phi_rate; }
  /// The share of phase j in a mean over time.
  double weight(int j) const { return weights_[j]; }
  /// The weight of phase k in d/dtau along a row at phase j.
  double derivative(int j, int k) const { return derivative_[j * phases() + k]; }

  /// Of the state at one phase, and of a history.
  const Shape& shape() const { return shape_; }
  Shape history_shape() const { return {shape_.rows * (phases() + 1) / 2, shape_.columns, shape_.parts}; }

  double* slot(State& history, int row, int j = 0) const { return history.values().data() + offset(row, j); }
  const double* slot(const State& history, int row, int j = 0) const {
    return history.values().data() + offset(row, j);
  }
  /// Copies phase j of some rows of a history to one slot of a state, and back.
  void load(const State& history, int j, RowRange rows, Slot to, State& state) const;
  void store(const State& state, Slot from, RowRange rows, int j, State& history) const;

  /// Writes (d/dtau - i m dphi_p/dtau) of one row of a history to consecutive slots, for some phases from
  /// `first`. From U, that gives V.
  void differentiate(const State& history, int row, int first, int count, double* out) const;
  /// Sets U and V in some rows of `state` to those at phase j.
  void read(const State& history, int j, RowRange rows, State& state) const;

 private:
  std::ptrdiff_t offset(int row, int j) const { return (row * (phases() + 1L) + j) * shape_.slot_size(); }

  const MovingMesh& mesh_;
  Shape shape_;
  std::vector<Moment> moments_;
  std::vector<System> systems_;
  std::vector<double> weights_, derivative_;
};

/// out = matrix times in, for `count` and `inner` lines of `width` numbers each.
void mix_lines(const double* matrix, int count, int inner, const double* in, std::ptrdiff_t width,
               double* out);

}  // namespace selfforce::solver2d::detail
