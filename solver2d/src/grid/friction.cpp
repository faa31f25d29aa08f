#include "grid/friction.hpp"

#include <algorithm>
#include <cmath>
#include <span>

// A friction adds -D^T W D (dU/dtau along a frame) to dV/dtau, where D is a radial difference. It damps every
// wave if the frame moves more slowly than they do, and amplifies some if it outruns them.
//
// The constants kept white noise from growing on the coarsest grids, for spins up to 0.99, m up to 60 and r0
// up to 1000.

namespace selfforce::solver2d::detail {
namespace {

constexpr std::array second_difference{1.0 / 4, -2.0 / 4, 1.0 / 4};
constexpr std::array third_difference{1.0 / 8, -3.0 / 8, 3.0 / 8, -1.0 / 8};
constexpr std::array fourth_difference{1.0 / 16, -4.0 / 16, 6.0 / 16, -4.0 / 16, 1.0 / 16};
/// W is this share of a row's highest frequency, from this spin up.
constexpr double friction_share = 0.5, full_spin = 0.3;
/// The fourth difference is weaker on the waves that grow, and is given this much more.
constexpr double low_mode_gain = 1.5;
/// The friction fades out over this last share of the speed of the waves.
constexpr double fading_range = 0.3;
/// The modes, and the number of differences, that have a second friction at the horizon.
constexpr int lowest_horizon_mode = 6, horizon_differences = 6;

/// The motion of a frame: m dpsi/dtau, and rows per unit of tau.
struct Frame {
  double turning = 0, outwards = 0;
};

/// The waves on one row of the undamped equations.
struct Waves {
  Frame normal;      ///< of the slice, about which they move
  double highest;    ///< their highest frequency
  double outrun_by;  ///< the speed of the particle's frame about the normal one, over that of the shortest

  Waves(const System& system, int i) {
    const Row &row = system.rows[i],
              &centred = system.rows[std::clamp(i, max_reach, system.shape().rows - max_reach - 1)];
    normal.turning = system.m * system.spin * (row.tilt - 1) * row.angular;
    for (int k = 0; k < max_stencil; ++k) normal.outwards -= row.on_rate[k] * (row.first + k - i) / 2;
    const double polar = system.m * std::sqrt(row.angular),
                 radial = std::sqrt(std::abs(centred.on_field[max_reach]));
    highest = polar + radial + std::abs(centred.on_rate[max_reach + 1]);
    outrun_by = system.m == 0
                    ? 0
                    : std::abs(system.omega - normal.turning) / std::hypot(polar, i < max_reach ? 0 : radial);
  }
};

/// The waves of a low mode grow only within about r0^2/2. Beyond that its friction falls as r^-4, since it
/// would spoil the ringing, which is not smooth at infinity.
double share_within_reach(const System& system, int i) {
  if (system.m == 0) return 1;
  const double reach = std::pow(system.m / system.omega, 4.0 / 3) / 2;
  return std::min(1.0, std::pow(system.rows[i].x * reach / 2, 4));
}

/// Adds the friction of one difference, which starts at the row `first`.
void add_friction(int first, std::span<const double> D, double W, Frame frame, System& system) {
  for (int k = 0; k < std::ssize(D); ++k) {
    Row& row = system.rows[first + k];
    for (int l = 0; l < std::ssize(D); ++l) {
      const double weight = W * D[k] * D[l];
      const int at = first + l - row.first;
      row.on_rate[at] -= weight;
      system.imaginary_on_field[first + k][at] -= weight * frame.turning;
      if (frame.outwards == 0) continue;
      // The radial derivative is of second order, and one-sided on the horizon.
      const std::array slope = first + l == 0 ? std::array{-1.5, 2.0, -0.5} : std::array{-0.5, 0.0, 0.5};
      for (int n = 0; n < 3; ++n) row.on_field[std::max(0, at - 1) + n] -= weight * frame.outwards * slope[n];
    }
  }
}

}  // namespace

void add_kerr_friction(System& system) {
  const int rows = system.shape().rows;
  std::vector<Waves> waves;
  for (int i = 0; i < rows; ++i) waves.emplace_back(system, i);
  system.imaginary_on_field.resize(rows);
  const double share = friction_share * std::min(1.0, std::abs(system.spin) / full_spin);

  // In the particle's frame the steady solution stands still. The lowest modes make do with a friction of the
  // stencils' order, which keeps their ringing accurate. The last two rows are left alone, with the constants
  // that infinity conserves.
  const bool low = system.m <= 2;
  const std::span<const double> D = low ? std::span<const double>(fourth_difference) : second_difference;
  for (int first = 0; first + std::ssize(D) <= rows - 2; ++first) {
    const Waves& here = waves[first + (low ? 2 : 1)];
    const double weight = low ? low_mode_gain * share_within_reach(system, first + 2) : 1;
    const double fade = weight * std::clamp((1 - here.outrun_by) / fading_range, 0.0, 1.0);
    add_friction(first, D, share * fade * here.highest, {.turning = system.omega}, system);
  }

  // At the horizon that frame fails if the orbit is wide or retrograde. A high mode is then faint there, and
  // can afford a friction in the normal frame.
  for (int first = 0; system.m >= lowest_horizon_mode && first < horizon_differences; ++first) {
    const Waves& here = waves[first + 1];
    const double need = std::min(1.0, waves[0].outrun_by * waves[0].outrun_by);
    add_friction(first, third_difference, share * need * here.highest, here.normal, system);
  }
}

// Without it, noise grows at up to 0.03/M from r0 = 18 on. That takes a strength of 3.5 to stop.
double wide_orbit_friction(const Geodesic& orbit) {
  return 5 * std::clamp((orbit.periastron() - 14) / 4, 0.0, 1.0);
}

// Such an orbit turns so slowly that the laboratory's frame will do.
void add_wide_orbit_friction(double strength, System& system) {
  const std::span<const double> D = fourth_difference;
  for (int first = 1; strength > 0 && first + std::ssize(D) <= system.shape().rows - 2; ++first) {
    const double W = strength * std::sqrt(system.rows[first + 2].angular);
    for (int k = 0; k < std::ssize(D); ++k) {
      Row& row = system.rows[first + k];
      for (int l = 0; l < std::ssize(D); ++l) row.on_rate[first + l - row.first] -= W * D[k] * D[l];
    }
  }
}

}  // namespace selfforce::solver2d::detail
