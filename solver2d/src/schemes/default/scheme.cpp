#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "readout/mode_field.hpp"
#include "schemes/default/errors.hpp"
#include "schemes/default/mesh.hpp"
#include "schemes/default/run.hpp"
#include "schemes/schemes.hpp"
#include "stepping/vacuum.hpp"
#include "sum/mode_sum.hpp"

namespace selfforce::solver2d::detail {
namespace {

/// Each step gains a factor of 4 to 10 at 8th order.
constexpr std::array ladder{3, 4, 5, 6, 8, 10, 12, 16, 20, 24};
constexpr int lowest_resolution = ladder.front(), highest_resolution = 48;
constexpr int lowest_order = 2, highest_order = 14;
/// The model of the cost for each grid point, from timings of m = 2.
constexpr double seconds_to_settle = 2e-5, seconds_per_step = 2e-7, bytes_per_point = 16e3;
/// Below this tolerance round-off in the stencils dominates, and a finer grid adds to it.
constexpr double round_off_tolerance = 1e-11;

/// A lower order than the stencils' would limit them. A higher one saves high modes and makes the low ones
/// cancel more heavily, most of all on a close orbit, so it pays only for the last digits.
int default_order(const Geodesic& orbit, const Settings& settings) {
  return settings.tolerance.value_or(default_tolerance) < 1e-9 && orbit.semi_latus_rectum() > 5 ? 10 : 8;
}

class DefaultScheme : public ModeSolver {
 public:
  DefaultScheme(const Geodesic& orbit, const Settings& settings)
      : orbit_(orbit),
        settings_(settings),
        order_(settings.puncture_order.value_or(default_order(orbit, settings))),
        spacetime_(std::make_unique<Spacetime>(orbit, settings, order_)) {
    if (order_ < lowest_order || order_ > highest_order) {
      throw InvalidSetting(
          "puncture_order", order_,
          "choose an order from " + std::to_string(lowest_order) + " to " + std::to_string(highest_order));
    }
    require_resolutions(settings, lowest_resolution, highest_resolution);
    if (settings.tube_scale < smallest_tube_scale || settings.tube_scale > largest_tube_scale) {
      throw InvalidSetting(
          "tube_scale", settings.tube_scale,
          "the worldtube must hold the particle and stay clear of the horizon and the poles; choose from " +
              to_text(smallest_tube_scale) + " to " + to_text(largest_tube_scale));
    }
  }

  std::vector<int> first_resolutions(int /*m*/) const override {
    std::set<int> chosen(settings_.resolutions.begin(), settings_.resolutions.end());
    if (chosen.empty()) chosen.insert(lowest_resolution);
    // An error bar takes three runs. Coarser ones cost little; below the ladder, finer ones must do.
    while (chosen.size() < 3) {
      const int lowest = *chosen.begin();
      const int coarser = std::min(lowest - 1, int(std::lround(0.8 * lowest)));
      chosen.insert(coarser >= lowest_resolution ? coarser : *chosen.rbegin() + 1);
    }
    return {chosen.begin(), chosen.end()};
  }

  std::optional<int> finer(int resolution) const override {
    const auto next = std::upper_bound(ladder.begin(), ladder.end(), resolution);
    if (!settings_.resolutions.empty() || settings_.vacuum || next == ladder.end()) return std::nullopt;
    return *next;
  }

  Choices choices() const override {
    // Enough modes to fit the tail, unless the tolerance is so loose that a bound on it is likely to do.
    const double digits = -std::log10(settings_.tolerance.value_or(default_tolerance));
    const double modes = std::min(power_law_onset(orbit_, order_) + 1, std::max(3.0, 2 * digits - 1));
    // Without the margin, the worst error among 160 random modes was 1.3 times its bar.
    return {.first_mmax = int(std::ceil(modes)),
            .highest_mmax = 60,
            .puncture_order = order_,
            .has_fluxes = true,
            .tmax = settings_.tmax,
            .least_tmax = is_steady(settings_) ? 0 : least_tmax(orbit_, settings_),
            .lone_mode_margin = 2,
            .cost_limit = Choices{}.cost_limit * spacetime_->relative_cost(),
            .independent_modes = order_ >= 8,
            .finer_runs_settle_further = !is_steady(settings_) && ends_by_itself(settings_)};
  }

  void check(int m, int resolution) const override {
    if (settings_.time_step)
      require_stable_step(settings_, m, resolution, stable_time_step(spacetime_->mesh(m, resolution).system));
  }

  Cost cost(int m, int resolution) const override {
    const double points = (10 + 2.5 * std::log(orbit_.semi_latus_rectum())) * resolution *
                          padded(default_columns(m, resolution));
    const double time_step = settings_.time_step.value_or(std::min(1.0, 5.0 / (m + 2)) / resolution);
    const double steps =
        is_steady(settings_) && !settings_.tmax ? 1 : typical_duration(orbit_, settings_, m) / time_step;
    return {.cpu_seconds = spacetime_->relative_cost() * points *
                           ((is_steady(settings_) ? seconds_to_settle : 0) + seconds_per_step * steps),
            .memory_bytes = bytes_per_point * points,
            .disk_bytes = 250 * std::min(steps, 4000.0)};
  }

  RunResult run(int m, int resolution, bool keep_state, TaskContext& context) const override {
    return run_default(orbit_, settings_, *spacetime_, m, resolution, keep_state, context);
  }

  ModeField field(int m, int resolution, const RunResult& run) const override {
    Mesh grid = spacetime_->mesh(m, resolution);
    const State state(grid.system.shape(), run.state);
    return make_mode_field(std::move(grid), settings_.vacuum ? no_puncture : spacetime_->puncture(m), state);
  }

  void convert(Monopole monopole, Mode& mode) const override { spacetime_->convert(monopole, mode); }
  Quantities<double> monopole_shift(Monopole monopole) const override {
    return spacetime_->monopole_shift(monopole);
  }

  std::vector<std::string> notes(int m) const override {
    if (m > 1 || settings_.damp_zero_modes) return spacetime_->notes(m);
    return {
        "The zero modes of m = 0 and 1 were left to grow, so the last slice is not steady, and m = 0 has the "
        "wrong mass and spin."};
  }

  std::optional<std::string> remedy(Cause cause) const override {
    const bool above_round_off = settings_.tolerance.value_or(default_tolerance) >= round_off_tolerance;
    if (cause == Cause::grid && !settings_.resolutions.empty() && above_round_off)
      return "give higher resolutions";
    if (cause == Cause::omitted_modes && settings_.mmax) return "give a higher mmax";
    if (cause == Cause::omitted_modes && order_ < default_order(orbit_, settings_))
      return "give a higher puncture_order";
    if (cause == Cause::transients && !settings_.damp_zero_modes) return "leave damp_zero_modes on";
    if (cause == Cause::transients && !is_steady(settings_))
      return "give a longer tmax, or use the steady method";
    return std::nullopt;
  }

  Quantities<Estimate<>> limit(int m, const Runs& runs) const override {
    return finest_run(orbit_, m, order_, runs);
  }

  std::vector<StrainMode> strain(int m, const Runs& runs) const override {
    return finest_strain(m, order_, runs);
  }

  Quantities<Tail> tails(const Quantities<std::vector<Estimate<>>>& modes) const override {
    Quantities<Tail> tail;
    for (int q = 0; q < quantity_count; ++q) {
      const bool conservative = q == quantity::H || q == quantity::F_r;
      tail[q] = conservative ? power_law_tail(orbit_, order_, quantity::kind(q), modes[q])
                             : geometric_tail(orbit_, modes[q]);
    }
    return tail;
  }

 private:
  Geodesic orbit_;
  Settings settings_;
  int order_;
  std::unique_ptr<Spacetime> spacetime_;
};

}  // namespace

std::unique_ptr<ModeSolver> default_scheme(const Geodesic& orbit, const Settings& settings) {
  return std::make_unique<DefaultScheme>(orbit, settings);
}

}  // namespace selfforce::solver2d::detail
