#pragma once

namespace selfforce::solver1d::detail {

/// The largest relative gap between the coded lm-equations and the covariant ones, on seeded random fields.
/// It covers l = 0 to 5, both parities, with and without constraint damping; their difference tests the
/// constraints.
double operator_residual();

}  // namespace selfforce::solver1d::detail
