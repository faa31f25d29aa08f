#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

namespace selfforce::app {

/// Processes that share one run, such as the ranks of an MPI job. gather(), all_gather() and split() are
/// collective: every rank makes the same calls in the same order.
class Cluster {
 public:
  virtual ~Cluster() = default;
  virtual int rank() const = 0;
  virtual int size() const = 0;

  /// On rank 0, every rank's bytes in order of rank; elsewhere nothing.
  virtual std::vector<std::string> gather(const std::string& bytes) = 0;
  /// On every rank, every rank's bytes. Also clears all claims.
  virtual std::vector<std::string> all_gather(const std::string& bytes) = 0;
  /// The ranks that pass the same `group`, in their present order.
  virtual std::unique_ptr<Cluster> split(int group) = 0;

  /// If every rank asks for `item`, exactly one gets it: the first to ask or, where the network cannot tell
  /// who that is, rank `fallback`. Any thread may call this.
  virtual bool claim(std::size_t item, int fallback) = 0;
  /// Lets other ranks' claims through while this one computes. Any thread may call this.
  virtual void poll() {}
};

}  // namespace selfforce::app
