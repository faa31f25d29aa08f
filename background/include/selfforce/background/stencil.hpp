#pragma once

#include <array>
#include <cmath>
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

/// The same for k = 0, 1, 2 and a trigonometric polynomial: 2n + 1 nodes are exact for exp(i j x), |j| <= n.
template <class Real>
std::array<std::vector<Real>, 3> trigonometric_weights(const std::vector<Real>& nodes, const Real& x) {
  using std::cos, std::sin;
  std::array<std::vector<Real>, 3> weights;
  for (std::size_t j = 0; j < nodes.size(); ++j) {
    Real value = 1, slope = 0, curvature = 0;
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      if (i == j) continue;
      const Real scale = sin((nodes[j] - nodes[i]) / 2);
      const Real factor = sin((x - nodes[i]) / 2) / scale, d_factor = cos((x - nodes[i]) / 2) / (2 * scale);
      curvature = (curvature - value / 4) * factor + 2 * slope * d_factor;
      slope = slope * factor + value * d_factor;
      value *= factor;
    }
    weights[0].push_back(value);
    weights[1].push_back(slope);
    weights[2].push_back(curvature);
  }
  return weights;
}

}  // namespace selfforce
