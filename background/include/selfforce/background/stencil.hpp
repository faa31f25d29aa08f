#pragma once

#include <cstddef>
#include <vector>

namespace selfforce {

/// Weights w[k][j] such that the k-th derivative at `x` of the polynomial through the points (nodes[j], y_j)
/// is sum_j w[k][j] y_j, for k = 0 .. highest_derivative. The nodes must differ.
template <class Real>
std::vector<std::vector<Real>> stencil_weights(const std::vector<Real>& nodes, const Real& x,
                                               int highest_derivative) {
  std::vector<std::vector<Real>> weights(highest_derivative + 1, std::vector<Real>(nodes.size(), Real(0)));
  for (std::size_t j = 0; j < nodes.size(); ++j) {
    // Build the Lagrange polynomial of node j one linear factor at a time, with Leibniz's rule.
    weights[0][j] = 1;
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      if (i == j) continue;
      for (int k = highest_derivative; k >= 0; --k) {
        const Real from_lower = k > 0 ? Real(k * weights[k - 1][j]) : Real(0);
        weights[k][j] = ((x - nodes[i]) * weights[k][j] + from_lower) / (nodes[j] - nodes[i]);
      }
    }
  }
  return weights;
}

}  // namespace selfforce
