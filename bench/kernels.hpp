#pragma once

#include <string>

#include <selfforce/solver2d/detail/kernel.hpp>

namespace selfforce::bench {

/// A right-hand side: it does to a Stage what solver2d::detail::scalar_kernel() does.
using Kernel = void (*)(const solver2d::detail::System& system, const solver2d::detail::Stage& stage);

/// Has `kernel` compared with the scalar reference and, if it agrees, timed as "rhs/<scheme>/<name>/<n>" on
/// the grids of the built-in ones. Call it to initialise a constant in a file under kernels/; it returns
/// true.
bool register_kernel(const std::string& name, Kernel kernel) noexcept;

/// "rhs/..." and "step/...", for both schemes.
void register_kernel_benchmarks();

/// Whether a kernel has differed from the reference.
bool some_kernel_failed();

}  // namespace selfforce::bench
