#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace selfforce::bench {

/// An instruction set for which the vector kernels are compiled, and which this machine has.
struct Target {
  std::int64_t id;
  std::string name;
};

/// The best one first.
std::vector<Target> targets();

/// While it lives, every vector kernel uses this instruction set.
class UsingTarget {
 public:
  explicit UsingTarget(const Target& target);
  ~UsingTarget();
  UsingTarget(const UsingTarget&) = delete;
  UsingTarget& operator=(const UsingTarget&) = delete;
};

/// The CPU time of the calling thread.
double thread_seconds();

/// The double-precision flop/s of one core on independent multiply-adds, with the instruction set in use.
/// It is measured anew, in a few milliseconds, so that it sees the clock speed of the moment.
double measure_peak();

/// "machine/fma/<target>" and "machine/bandwidth/<KiB>".
void register_machine_benchmarks();

}  // namespace selfforce::bench
