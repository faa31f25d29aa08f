#include "grid/moving/moving_mesh.hpp"

#include <algorithm>
#include <cmath>

#include <gtest/gtest.h>

#include "grid/moving/harmonics.hpp"
#include "kernel/kernel.hpp"
#include "particle/moving/moving_puncture.hpp"
#include "schemes/default/mesh.hpp"
#include "stepping/zero_mode_feedback.hpp"

namespace selfforce::solver2d::detail {
namespace {

TEST(MovingMesh, AStaticSolutionSeenFromMovingRowsSolvesTheirEquations) {
  const Geodesic orbit = Geodesic::eccentric(9, 0.5);
  const MovingMesh mesh(orbit, default_mesh(orbit, 1, 6, 1));
  System system = mesh.rest().system;
  const auto translation_at = [&](double anomaly) {
    mesh.move(moment_at(orbit, anomaly), system);
    system.omega = 0;
    return sample_zero_mode(orbit, system, 1, {analytic::ZeroMode::translation});
  };
  for (const double anomaly : {0.0, 1.0, 4.5}) {
    constexpr double h = 1e-4;
    State change = translation_at(anomaly + h);
    add_scaled(-1, translation_at(anomaly - h), change);
    const State state = translation_at(anomaly);
    State miss = change;
    const double step = 2 * h / moment_at(orbit, anomaly).anomaly_rate;
    vector_kernel(system,
                  {state, change, miss, 1, -step, Source(system.shape()), 0, {0, system.shape().rows}});
    // At periastron only the rows' acceleration acts. What is left is the stencils' error.
    EXPECT_LT(std::sqrt(dot(miss, miss) / dot(change, change)), 1e-3) << "anomaly = " << anomaly;
  }
}

TEST(MovingMesh, RestRadiusFindsTheRowThatPassesThroughAPoint) {
  const Geodesic orbit = Geodesic::eccentric(9, 0.8);
  const MovingMesh mesh(orbit, default_mesh(orbit, 2, 3, 1));
  const std::vector<Row>& rows = mesh.rest().system.rows;
  for (const double tau : {-7000.0, 0.0, 130.0}) {
    const Moment moment = moment_at(orbit, anomaly_on_slice(orbit, tau));
    EXPECT_NEAR(moment.tau, tau, 1e-9);  // round-off
    for (int i = 1; i + 1 < std::ssize(rows); ++i)
      EXPECT_NEAR(2 / mesh.rest_radius(2 / mesh.position(i, moment).value, moment), rows[i].x, 1e-13);
  }
}

TEST(MovingMesh, HarmonicsHaveTheFrequenciesOfTheOrbit) {
  const Geodesic orbit = Geodesic::eccentric(9, 0.3);
  for (const int m : {0, 3}) {
    const MovingMesh mesh(orbit, default_mesh(orbit, m, 3, 1));
    const Harmonics harmonics(Cycle(mesh, 31));
    for (const int n : {0, 1, 2}) {
      const double omega = m * orbit.azimuthal_frequency() + n * orbit.radial_frequency();
      double nearest = 1;
      for (int k = 0; k < harmonics.count(); ++k)
        nearest = std::min(nearest, std::abs(harmonics.frequency(k) - omega));
      // An eigenvalue's error is the square of its vector's, which is 1e-5 or less with this many phases.
      EXPECT_LT(nearest, 1e-9) << "m = " << m << ", n = " << n;
    }
  }
}

TEST(MovingPuncture, EachTwoOrdersShrinkTheSourceBesideTheParticle) {
  const Geodesic orbit = Geodesic::eccentric(11, 0.2);
  const MovingMesh mesh(orbit, default_mesh(orbit, 30, 8, 0.5));
  const Cycle cycle(mesh, 15);
  const int row = nearest_row(mesh.rest().system, 11), column = cycle.shape().columns - 1;
  double before = 0;
  for (const int order : {2, 4, 6}) {
    double largest = 0;
    for (const Worldtube& tube : moving_worldtube(cycle, MovingPuncture(orbit, order, 21))) {
      for (int c = 0; c < component_count; ++c) {
        for (const int part : {0, 1})
          largest = std::max(largest, std::abs(tube.source().line(row + 1, part, c)[column]));
      }
    }
    // Mode m probes distances of r/m, so two orders gain about (m/order)^2. One wrong term would gain
    // nothing.
    if (order > 2) {
      EXPECT_LT(largest, before / 20) << "order " << order;
    }
    before = largest;
  }
}

}  // namespace
}  // namespace selfforce::solver2d::detail
