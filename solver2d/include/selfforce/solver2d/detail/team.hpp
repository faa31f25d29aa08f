#pragma once

#include <barrier>
#include <functional>
#include <thread>
#include <vector>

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

 private:
  std::barrier<> barrier_;
  const std::function<void(int)>* job_ = nullptr;
  std::vector<std::jthread> threads_;
};

}  // namespace selfforce::solver2d::detail
