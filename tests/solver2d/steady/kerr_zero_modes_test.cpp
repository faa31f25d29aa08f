#include "steady/kerr_zero_modes.hpp"

#include <cmath>

#include <gtest/gtest.h>

#include "grid/friction.hpp"
#include "schemes/default/mesh.hpp"
#include "schemes/default/spacetime.hpp"
#include "stepping/runge_kutta.hpp"

namespace selfforce::solver2d::detail {
namespace {

double norm_of(const State& state) { return std::sqrt(dot(state, state)); }

State image_of(const System& system, const State& in) {
  State out(in.shape());
  vector_kernel(system, {in, in, out, 0, 1, Source(in.shape()), 0, {0, in.shape().rows}});
  return out;
}

TEST(KerrZeroModes, GrowAtMostLinearly) {
  const Geodesic orbit = Geodesic::kerr(0.8, 4.4);
  for (const int m : {0, 1}) {
    Mesh mesh = default_mesh(orbit, m, 3, 1);
    stabilise_in_kerr(mesh.system);
    TaskContext context;
    const Feedback feedback = kerr_feedback(orbit, mesh, context);
    ASSERT_EQ(feedback.modes.size(), m == 0 ? 3U : 4U);
    // In the laboratory frame the second derivative of each vanishes, but for the grid's error of about 1e-5.
    // That of Schwarzschild's modes on this grid is of order 1.
    mesh.system.omega = 0;
    for (const State& mode : feedback.modes)
      EXPECT_LT(norm_of(image_of(mesh.system, image_of(mesh.system, mode))), 1e-3 * norm_of(mode)) << m;
    // The second is a Jordan partner, and no null vector.
    EXPECT_GT(norm_of(image_of(mesh.system, feedback.modes[1])), 1e-2 * norm_of(feedback.modes[1])) << m;
  }
}

TEST(KerrFriction, LeavesASteadyFieldAlone) {
  System system = default_mesh(Geodesic::kerr(-0.7, 9), 3, 3, 1).system;
  State steady = white_noise(system.shape(), 1);
  for (int i = 0; i < system.shape().rows; ++i) {
    for (int j = 0; j < system.shape().columns; ++j) {
      for (int c = 0; c < component_count; ++c)
        steady.set(i, rate, c, j, Complex(0, -system.omega) * steady.get(i, field, c, j));
    }
  }
  const State without = image_of(system, steady);
  add_kerr_friction(system);
  State change = image_of(system, steady);
  add_scaled(-1, without, change);
  EXPECT_LT(norm_of(change), 1e-14 * norm_of(without));
}

TEST(Friction, KeepsNoiseFromGrowingWithASpinAndOnAWideOrbit) {
  // Without it, these grow at rates of 0.02 to 0.06.
  for (const auto& [a, r0, m] :
       std::vector<std::tuple<double, double, int>>{{0.9, 4, 12}, {0.99, 3, 3}, {0, 30, 2}, {0.05, 25, 6}}) {
    const System system =
        Spacetime(Geodesic::kerr(a, r0), {.method = Method::evolution}, 8).mesh(m, 3).system;
    const Source vacuum(system.shape());
    const Feedback none;
    const Dynamics dynamics{system, {vacuum}, none};
    const double step = 0.8 * runge_kutta_limit / spectral_radius(dynamics, 10);
    RungeKutta stepper(dynamics, 1);
    State state = white_noise(system.shape(), 1);
    const auto norm_after = [&](double time) {
      for (int k = 0; k < time / step; ++k) stepper.step(state, 0, step, {0, state.shape().rows});
      return norm_of(state);
    };
    const double early = norm_after(5 * r0);
    EXPECT_LT(norm_after(50 + 2 * r0), early) << "a = " << a << ", r0 = " << r0;
  }
}

}  // namespace
}  // namespace selfforce::solver2d::detail
