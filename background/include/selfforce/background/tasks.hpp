#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <selfforce/background/record.hpp>

namespace selfforce {

/// A running task's link to whoever started it. The defaults never checkpoint and never stop.
class TaskContext {
 public:
  virtual ~TaskContext() = default;
  /// Reports the fraction done, and throws Interrupted if the run should stop. Call it many times a second.
  virtual void advance(double /*fraction*/) {}
  /// How many threads this task may use. Its result must not depend on the number.
  virtual int threads() const { return 1; }
  /// A long task asks this before each advance(), and saves its state if the answer is yes.
  virtual bool checkpoint_due() { return false; }
  virtual void save_checkpoint(const Record& /*state*/) {}
  virtual std::optional<Record> load_checkpoint() { return std::nullopt; }
};

/// The unit of threading, MPI, checkpointing and resuming: a pure function of its settings.
struct Task {
  std::string name;  ///< such as "r0=7 m=2 n=8"; within one run, equal names mean equal results
  double cost = 0;   ///< expected CPU seconds; only ratios matter for scheduling
  std::function<Record(TaskContext&)> work;
};

/// Runs batches of independent tasks. A solver submits one batch for each round of refinement.
class Executor {
 public:
  virtual ~Executor() = default;
  /// The results in the order of `tasks`. Rethrows a task's exception once the other tasks have stopped.
  virtual std::vector<Record> run(const std::vector<Task>& tasks) = 0;
};

/// How much of the current batch is done, in units of Task::cost.
struct Progress {
  double done = 0, total = 0;
  std::string task{};  ///< the task that reported
};

/// Spreads tasks over threads, the longest first. Threads left over go to the tasks themselves.
class ThreadExecutor : public Executor {
 public:
  /// `on_progress` is called by one thread at a time, and may throw Interrupted to stop the run.
  /// Zero `threads` means one for each core that the process may use.
  explicit ThreadExecutor(int threads = 0, std::function<void(const Progress&)> on_progress = {});
  std::vector<Record> run(const std::vector<Task>& tasks) override;
  int threads() const { return threads_; }

 private:
  int threads_;
  std::function<void(const Progress&)> on_progress_;
};

}  // namespace selfforce
