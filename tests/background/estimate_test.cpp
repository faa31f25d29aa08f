#include <selfforce/background/estimate.hpp>

#include <limits>
#include <string>

#include <gtest/gtest.h>

#include <selfforce/background/errors.hpp>
#include <selfforce/background/result.hpp>

namespace selfforce {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

TEST(Estimate, ErrorsNeverCancel) {
  const Estimate<> x{1, 0.5, 0.25, 0.125}, difference = x + -1.0 * x;
  EXPECT_EQ(difference.value, 0);
  EXPECT_EQ(difference.grid_error, 1);
  EXPECT_EQ(difference.relaxation_error, 0.5);
  EXPECT_EQ(difference.mode_tail_error, 0.25);
  EXPECT_EQ(difference.error(), 2 * x.error());
}

TEST(Estimate, ForceErrorsAreRelativeToTheLargerComponent) {
  const Observables<> x{.H = {-2, 0.002}, .F_t = {1e-9, 0.001}, .F_r = {-0.25, 0.0001}};
  EXPECT_EQ(relative_error(x), 0.004);
}

TEST(Verdict, NeedsOverlappingBarsThatAreNarrowEnough) {
  EXPECT_EQ(judge(1, 2, 3), Verdict::agree);
  EXPECT_EQ(judge(0, 0, 0), Verdict::agree);
  EXPECT_EQ(judge(2, 1, 3), Verdict::disagree);
  EXPECT_EQ(judge(0, 4, 3), Verdict::inconclusive);
}

TEST(Verdict, NothingThatIsNotFiniteAgrees) {
  for (const double bad : {std::nan(""), infinity}) {
    EXPECT_EQ(judge(bad, infinity, infinity), Verdict::disagree);
    EXPECT_NE(judge(0, bad, 1), Verdict::agree);
  }
}

TEST(Text, IsShortAndReadsBackExactly) {
  EXPECT_EQ(to_text(7.1), "7.1");
  for (const double x : {1.0 / 3, -2.2250738585072014e-308, 1.7976931348623157e308}) {
    EXPECT_EQ(std::stod(to_text(x)), x);
  }
}

}  // namespace
}  // namespace selfforce
