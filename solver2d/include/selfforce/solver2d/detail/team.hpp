#pragma once

#include <algorithm>
#include <atomic>
#include <barrier>
#include <exception>
#include <functional>
#include <thread>
#include <vector>

#include <selfforce/solver2d/detail/state.hpp>

namespace selfforce::solver2d::detail {

/// The calling thread and size - 1 others, which wait between jobs.
class Team {
 public:
  explicit Team(int size) : barrier_(size) {
    for (int member = 1; member < size; ++member) {
      threads_.emplace_back([this, member] {
        for (barrier_.arrive_and_wait(); job_ != nullptr; barrier_.arrive_and_wait()) {
          (*job_)(member);
          barrier_.arrive_and_wait();
        }
      });
    }
  }
  ~Team() {
    job_ = nullptr;
    barrier_.arrive_and_wait();
  }
  Team(const Team&) = delete;
  Team& operator=(const Team&) = delete;

  /// Calls job(0), ..., job(size - 1) side by side, and returns when all have. The job must not throw.
  void run(const std::function<void(int member)>& job) {
    if (threads_.empty()) return job(0);
    job_ = &job;
    barrier_.arrive_and_wait();
    job(0);
    barrier_.arrive_and_wait();
  }

  /// Calls item(0), ..., item(count - 1), each on whichever member is free, and rethrows the first failure.
  void for_each(int count, const std::function<void(int)>& item) {
    std::atomic<int> next = 0;
    std::atomic_flag failed;
    std::exception_ptr failure;
    run([&](int) {
      try {
        for (int k = next++; k < count; k = next++) item(k);
      } catch (...) {
        if (!failed.test_and_set()) failure = std::current_exception();
      }
    });
    if (failure) std::rethrow_exception(failure);
  }

  /// Shares out the rows below `rows`, in blocks that do not depend on the size of the team.
  void for_each_block(int rows, const std::function<void(RowRange)>& job) {
    constexpr int block = 16;
    for_each((rows + block - 1) / block, [&](int k) { job({k * block, std::min(rows, (k + 1) * block)}); });
  }

 private:
  std::barrier<> barrier_;
  const std::function<void(int)>* job_ = nullptr;
  std::vector<std::jthread> threads_;
};

}  // namespace selfforce::solver2d::detail
