#include <cmath>
#include <random>

#include <gtest/gtest.h>
#include <hwy/targets.h>

#include <selfforce/solver2d/detail/preconditioner.hpp>
#include <selfforce/solver2d/detail/standard_mesh.hpp>

namespace selfforce::solver2d::detail {
namespace {

State random_state(const Shape& shape, std::mt19937& engine) {
  std::uniform_real_distribution<double> draw(-1, 1);
  State state(shape);
  for (std::ptrdiff_t k = 0; k < shape.size(); ++k) {
    if (k % shape.line_size() < shape.columns) state.values()[k] = draw(engine);
  }
  return state;
}

double relative_gap(State a, const State& b) {
  add_scaled(-1, b, a);
  return std::sqrt(dot(a, a) / dot(b, b));
}

/// Calls `check` with each instruction set of this machine as the only one.
template <class Check>
void for_each_target(const Check& check) {
  for (const auto target : hwy::SupportedAndGeneratedTargets()) {
    SCOPED_TRACE(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    check();
  }
  hwy::SetSupportedTargetsForTest(0);
}

TEST(VectorKernel, AgreesWithTheScalarKernelOnEveryTarget) {
  std::mt19937 engine(7);
  // 12, 9 and 6 columns, so that the last vector of a line is partly padding.
  for (const int m : {0, 1, 2, 7}) {
    const System system = standard_mesh(CircularOrbit<>(7.3), m, 3, 1).system;
    const Shape shape = system.shape();
    const State in = random_state(shape, engine), base = random_state(shape, engine);
    Source source(shape, {10, 20});
    for (int i = 10; i < 20; ++i) source.line(i, shape.parts - 1, i % component_count)[i % shape.columns] = i;

    State reference(shape);
    scalar_kernel(system, {in, base, reference, 0.7, 0.3, source, 0.9, {0, shape.rows}});
    for_each_target([&] {
      State out(shape);
      vector_kernel(system, {in, base, out, 0.7, 0.3, source, 0.9, {0, shape.rows}});
      // The two differ only in the order of some fifty additions.
      EXPECT_LT(relative_gap(out, reference), 1e-14) << "m = " << m;
    });
  }
}

TEST(Preconditioner, NearlyInvertsTheOperatorOnEveryTarget) {
  std::mt19937 engine(8);
  for (const int m : {0, 1, 6}) {
    const System system = standard_mesh(CircularOrbit<>(7.3), m, 3, 1).system;
    const Shape shape = system.shape();
    const double shift = 0.1;
    const State solution = random_state(shape, engine);
    State image(shape);
    scalar_kernel(system, {solution, solution, image, shift, -1, Source(shape), 0, {0, shape.rows}});
    for_each_target([&] {
      // Even on white noise, which is its worst case, ten rounds of plain defect correction gain five digits.
      Team team(2);
      Preconditioner inverse(system, shift, team);
      State guess(shape), defect(shape), correction(shape);
      for (int round = 0; round < 10; ++round) {
        vector_kernel(system, {guess, guess, defect, -shift, 1, Source(shape), 0, {0, shape.rows}});
        add_scaled(1, image, defect);
        inverse.apply(defect, correction);
        add_scaled(1, correction, guess);
      }
      EXPECT_LT(relative_gap(guess, solution), 1e-5) << "m = " << m;
    });
  }
}

}  // namespace
}  // namespace selfforce::solver2d::detail
