#pragma once

#include <functional>
#include <string>
#include <vector>

#include <selfforce/background/tasks.hpp>

// The verification suite. It reads no files, so it works from an installed copy.

namespace selfforce::crosscheck {

struct Check {
  std::string name;
  std::string description;  ///< what `measured` is
  double measured = 0;      ///< NaN if the check broke
  double limit = 0;         ///< it passes if measured <= limit
  bool passed = false;
  bool full_only = false;
  double seconds = 0;     ///< wall time
  std::string failure{};  ///< the message, if the check broke
};

struct VerifySettings {
  bool full = false;
  /// If not empty, only the checks with these names, or in these groups: "operator" selects "operator/1d".
  /// A whole name selects its check even if that is full_only.
  std::vector<std::string> only{};
  bool stop_at_first_failure = false;
  /// Called as each check finishes.
  std::function<void(const Check&)> on_check{};
};

/// The checks that verify() would run, in order and not yet measured. Throws InvalidSetting for an unknown
/// name.
std::vector<Check> list_checks(const VerifySettings& settings);

/// Runs the checks. They reuse task names with other settings, so `executor` must not remember results by
/// name.
std::vector<Check> verify(const VerifySettings& settings, Executor& executor);

}  // namespace selfforce::crosscheck
