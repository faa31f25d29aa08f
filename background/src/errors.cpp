#include <selfforce/background/errors.hpp>

#include <array>
#include <charconv>

namespace selfforce {

InvalidSetting::InvalidSetting(std::string setting, double value, const std::string& fix)
    : InvalidSetting(std::move(setting), to_text(value), fix) {}

std::string to_text(double x) {
  std::array<char, 32> buffer{};
  return {buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), x).ptr};
}

}  // namespace selfforce
