#pragma once

#include <cmath>
#include <cstdint>
#include <sstream>

#include <gtest/gtest.h>
#include <rapidcheck.h>

namespace selfforce::testing {

/// Tries a RapidCheck property on `cases` inputs. The seed is fixed, so a failure can be repeated.
template <class Property>
void check_property(const Property& property, int cases = 100) {
  rc::detail::TestParams parameters;
  parameters.seed = 12114586;
  parameters.maxSuccess = cases;
  const rc::detail::TestResult result =
      rc::detail::checkTestable(property, rc::detail::TestMetadata{}, parameters);
  if (!result.is<rc::detail::SuccessResult>()) {
    std::ostringstream message;
    rc::detail::printResultMessage(result, message);
    ADD_FAILURE() << message.str();
  }
}

/// Draws an integer from low to high inclusive, inside a property.
inline int draw_integer(int low, int high) {
  return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(low, high + 1));
}

/// Draws a number uniformly from [low, high], inside a property.
inline double draw_uniform(double low, double high) {
  constexpr int steps = 1 << 30;
  return low + (high - low) * draw_integer(0, steps) / steps;
}

/// Draws a positive number with every decade equally likely.
inline double draw_logarithmic(double low, double high) {
  return std::exp(draw_uniform(std::log(low), std::log(high)));
}

}  // namespace selfforce::testing
