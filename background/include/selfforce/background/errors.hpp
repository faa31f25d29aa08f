#pragma once

#include <stdexcept>
#include <string>
#include <utility>

namespace selfforce {

/// Bad input, found before any work starts. Reads "<setting> = <value>: <fix>".
class InvalidSetting : public std::invalid_argument {
 public:
  /// `setting` is spelled as in a parameter file, such as "puncture_order".
  InvalidSetting(std::string setting, const std::string& value, const std::string& fix)
      : std::invalid_argument(setting + " = " + value + ": " + fix), setting_(std::move(setting)) {}
  InvalidSetting(std::string setting, double value, const std::string& fix);

  const std::string& setting() const { return setting_; }

 private:
  std::string setting_;
};

/// A run broke, for instance by going non-finite. The message names the mode.
class RunFailure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The caller asked for the run to stop.
class Interrupted : public std::runtime_error {
 public:
  Interrupted() : std::runtime_error("interrupted") {}
};

/// The shortest decimal text that reads back as `x`.
std::string to_text(double x);

}  // namespace selfforce
