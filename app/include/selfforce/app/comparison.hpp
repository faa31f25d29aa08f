#pragma once

#include <selfforce/app/node.hpp>
#include <selfforce/crosscheck/compare.hpp>

namespace selfforce::app {

/// A comparison in the layout of the `crosscheck` command, for callers who project a field of their own.
Node comparison_node(const crosscheck::Comparison& comparison);

}  // namespace selfforce::app
