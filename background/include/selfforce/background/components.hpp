#pragma once

#include <array>
#include <string_view>

namespace selfforce {

/// The ten components of a symmetric tensor, in the order used everywhere. `th` is theta and `ph` is phi.
namespace component {
enum Index : int { tt, tr, tth, tph, rr, rth, rph, thth, thph, phph };
}

inline constexpr int component_count = 10;

template <class T>
using Components = std::array<T, component_count>;

inline constexpr Components<std::string_view> component_names{"tt",  "tr",  "tth",  "tph",  "rr",
                                                              "rth", "rph", "thth", "thph", "phph"};

/// The two coordinate indices of each component, with (t, r, theta, phi) = (0, 1, 2, 3).
inline constexpr Components<std::array<int, 2>> component_indices{
    {{0, 0}, {0, 1}, {0, 2}, {0, 3}, {1, 1}, {1, 2}, {1, 3}, {2, 2}, {2, 3}, {3, 3}}};

/// How many of the two indices of component `c` are the given coordinate.
constexpr int index_count(int c, int coordinate) {
  return int(component_indices[c][0] == coordinate) + int(component_indices[c][1] == coordinate);
}

}  // namespace selfforce
