#pragma once

#include <string>

#include <selfforce/app/options.hpp>

namespace selfforce::cli {

/// What the command line asks for: a command with its options, or else some text to print.
struct Request {
  std::string command{};
  app::Options options{};
  std::string text{};
};

/// Throws InvalidSetting.
Request parse_arguments(int argc, const char* const* argv);

}  // namespace selfforce::cli
