#pragma once

#include <cstddef>
#include <vector>

namespace selfforce {

/// A linear least-squares fit, prepared once for any number of data sets on the same samples.
/// Built for double, std::complex<double>, Quad and Digits50.
template <class T>
class LinearFit {
 public:
  /// basis[i][k] is basis function k at sample i. The residual of sample i is multiplied by row_weights[i],
  /// if those are given. Throws std::invalid_argument if there are fewer samples than functions.
  explicit LinearFit(const std::vector<std::vector<T>>& basis, const std::vector<T>& row_weights = {});

  /// Coefficient k is the sum over i of influence(k)[i] y_i, which also shows how errors in y propagate.
  const std::vector<T>& influence(std::size_t k) const { return influence_[k]; }

  /// The best-fitting coefficient of basis function k.
  T coefficient(std::size_t k, const std::vector<T>& y) const {
    T sum(0);
    for (std::size_t i = 0; i < influence_[k].size(); ++i) sum += influence_[k][i] * y.at(i);
    return sum;
  }

 private:
  std::vector<std::vector<T>> influence_;
};

}  // namespace selfforce
