#pragma once

#include <chrono>

#include <selfforce/app/run.hpp>

namespace selfforce::cli {

/// One line on standard error that redraws itself, if that is a terminal.
class ProgressBar {
 public:
  explicit ProgressBar(bool wanted);
  ~ProgressBar() { clear(); }
  void update(const app::Status& status);
  /// Frees the line for other text.
  void clear();

 private:
  using Clock = std::chrono::steady_clock;

  bool enabled_, drawn_ = false;
  Clock::time_point start_ = Clock::now(), last_draw_ = start_;
};

}  // namespace selfforce::cli
