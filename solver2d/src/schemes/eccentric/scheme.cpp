#include <algorithm>
#include <cmath>
#include <mutex>
#include <string>

#include "grid/friction.hpp"
#include "readout/mode_field.hpp"
#include "readout/moving/periodic_field.hpp"
#include "schemes/default/mesh.hpp"
#include "schemes/eccentric/errors.hpp"
#include "schemes/eccentric/evolution.hpp"
#include "schemes/eccentric/resonance.hpp"
#include "schemes/eccentric/run.hpp"
#include "schemes/schemes.hpp"

namespace selfforce::solver2d::detail {
namespace {

/// No run has more phases than this.
constexpr int most_collocation_phases = 65;
/// The error from k harmonics is up to 0.5 exp(-k field_decay()) in a low mode, and hundreds of times less in
/// a high one, as runs at p = 7 to 11 and e = 0.1 to 0.7 show. These e-folds beyond the tolerance's leave
/// each a small share of it, and the error then falls as this power of the resolution.
constexpr double low_mode_e_folds = 1.5, high_mode_e_folds = -2, resonance_e_folds = 2, phase_error_order = 2;
/// m = 1 needs this times e more.
constexpr double dipole_e_folds = 3;
/// For a lone mode the error falls as this power instead.
constexpr double lone_mode_order = 5.5;
/// The shares of the tolerance that the error from the phases may take, in each mode up to m = 2 and above.
constexpr double low_mode_phase_share = 0.2, high_mode_phase_share = 0.02;
/// A run below the third resolution only shows how the error falls, so its tolerance is eased as this power.
constexpr double easing_order = 4;
/// Beyond this eccentricity the rows would come close to crossing, and below this harmonic_decay() the phases
/// of a run would not give one digit.
constexpr double most_eccentricity = 0.85, least_harmonic_decay = 0.15;
/// Refinement may cost this many times what it may on a circle.
constexpr double steady_allowance = 3, evolution_allowance = 10;
/// It may cost this many times less if the tolerance is out of reach, and no run may need more memory than
/// this.
constexpr double unaffordable_cut = 15, most_bytes = 3e9;
/// The model of the cost for each grid point at each phase, and for each grid point in each explicit step.
constexpr double seconds_per_iteration = 2.5e-6, bytes_per_phase = 5e3, seconds_per_moving_step = 4e-7;

int phases_for(double harmonics) { return 2 * std::max(1, static_cast<int>(std::ceil(harmonics))) + 1; }

/// Of the periodic solve, at the default tolerance.
double usual_iterations(const Geodesic& orbit) {
  const double e = orbit.eccentricity();
  return 12 + 55 * e * e / std::sqrt(1 - e) + 20 * e;
}

/// The tolerance that guides the choices. For an orbit that cannot afford the one asked for, or the default
/// if that is looser, it is one that is soon reached.
double guiding_tolerance(const Geodesic& orbit, const Settings& settings) {
  // A model of a whole sum's CPU seconds, and what is affordable and prompt.
  const auto seconds = [&](double tolerance) {
    const double phases = 2 * -std::log(tolerance) / field_decay(orbit);
    return phases > most_collocation_phases
               ? HUGE_VAL
               : 0.2 * phases * usual_iterations(orbit) * std::pow(default_tolerance / tolerance, 0.3);
  };
  constexpr double affordable = 500, prompt = 15, loosest = 0.05;
  double tolerance = settings.tolerance.value_or(default_tolerance);
  if (!settings.resolutions.empty() || seconds(std::max(tolerance, default_tolerance)) <= affordable)
    return tolerance;
  while (tolerance < loosest && seconds(tolerance) > prompt) tolerance *= 2;
  return tolerance;
}

Settings guided(const Geodesic& orbit, Settings settings) {
  settings.tolerance = guiding_tolerance(orbit, settings);
  return settings;
}

/// The context of one of several solves in a task, which could not tell their checkpoints apart.
class WithoutCheckpoints final : public TaskContext {
 public:
  explicit WithoutCheckpoints(TaskContext& task) : task_(task) {}
  void advance(double fraction) override { task_.advance(fraction); }
  int threads() const override { return task_.threads(); }

 private:
  TaskContext& task_;
};

/// The default scheme on rows that move. What does not depend on the motion is chosen as for a circle.
class EccentricScheme final : public ModeSolver {
 public:
  /// In a sum, m = 1 may be interpolated through a resonance, from neighbours.
  enum class Use { sum, neighbour, lone_mode };

  EccentricScheme(const Geodesic& orbit, const Settings& settings, Use use)
      : orbit_(orbit),
        settings_(guided(orbit, settings)),
        affordable_(settings_.tolerance == settings.tolerance.value_or(default_tolerance)),
        circular_(default_scheme(CircularOrbit<>(orbit.periastron()), settings_)),
        order_(circular_->choices().puncture_order),
        evolves_(method_of(settings) == Method::evolution),
        use_(use) {
    if (settings.vacuum)
      throw InvalidSetting("vacuum", "true",
                           "without a particle the orbit plays no part; give r0 in place of p and e");
    if (settings.slices) {
      throw InvalidSetting("slices", "true",
                           "the tables of slices are for a field that is steady; on an eccentric orbit, ask "
                           "for the field at t = 0");
    }
    if (use != Use::sum || evolves_ || !within_reach()) return;
    detuned_ = detuned_orbits(orbit, *settings_.tolerance);
    for (const Geodesic& nearby : detuned_)
      neighbours_.push_back(std::make_unique<EccentricScheme>(nearby, settings_, Use::neighbour));
  }

  std::vector<int> first_resolutions(int m) const override { return circular_->first_resolutions(m); }
  std::optional<int> finer(int resolution) const override {
    const std::optional<int> next = circular_->finer(resolution);
    return next && within_reach() && cost(1, *next).memory_bytes <= most_bytes ? next : std::nullopt;
  }
  std::optional<std::string> remedy(Cause cause) const override { return circular_->remedy(cause); }

  Choices choices() const override {
    Choices chosen = circular_->choices();
    chosen.least_tmax = evolves_ ? least_cycle_tmax(orbit_, settings_) : 0;
    chosen.finer_runs_settle_further = false;
    chosen.cost_limit *= evolves_ ? evolution_allowance : steady_allowance;
    if (!affordable_) chosen.cost_limit /= unaffordable_cut;
    if (!within_reach()) chosen.highest_mmax = chosen.first_mmax;
    return chosen;
  }

  void check(int m, int resolution) const override {
    if (!settings_.time_step || !evolves_ || !within_reach()) return;
    const MovingMesh moving = mesh(m, resolution);
    const std::vector<double> limits = stable_time_steps(Cycle(moving, phases(m, resolution)));
    require_stable_step(settings_, m, resolution, *std::min_element(limits.begin(), limits.end()));
  }

  Cost cost(int m, int resolution) const override {
    if (!within_reach()) return {};
    if (m == 1 && !neighbours_.empty()) {
      Cost each = neighbours_[1]->cost(m, resolution);
      each.cpu_seconds *= double(neighbours_.size());
      return each;
    }
    const double count = phases(m, resolution);
    const double points = (12 + 2.5 * std::log(orbit_.semi_latus_rectum())) * resolution *
                          padded(default_columns(std::max(m, 2), resolution)) / (m == 0 ? 2 : 1);
    const double time = settings_.tmax.value_or((m <= 2 ? 6 : 2) * orbit_.radial_period());
    const double steps = time / settings_.time_step.value_or(std::min(0.5, 5.0 / (m + 2)) / resolution);
    const double iterations = usual_iterations(orbit_);
    return {.cpu_seconds = points * (evolves_ ? seconds_per_moving_step * steps
                                              : seconds_per_iteration * iterations * count),
            .memory_bytes = bytes_per_phase * points * count,
            .disk_bytes = 250 * (evolves_ ? 4000.0 : 128.0)};
  }

  RunResult run(int m, int resolution, bool keep_state, TaskContext& context) const override {
    if (!within_reach()) {
      RunResult unknown{Quantities<Estimate<>>::with_phases(summed_phases(settings_))};
      mark_unsettled(orbit_, 0, unknown);
      unknown.settled = true;  // notes() gives the cause
      return unknown;
    }
    if (m != 1 || neighbours_.empty()) return run_with_enough_phases(m, resolution, keep_state, context);
    std::vector<RunResult> runs;
    WithoutCheckpoints shared(context);
    for (const auto& nearby : neighbours_) runs.push_back(nearby->run(m, resolution, false, shared));
    return interpolate_detuned(detuned_, runs);
  }

  ModeHistory history(int m, int resolution, const RunResult& run) const override {
    if (within_reach()) {
      const auto count = static_cast<int>(run.diagnostics.others.at(phase_count_name));
      return make_mode_history(mesh(m, resolution), puncture(), count, run.state);
    }
    return [](double, double, double) {
      Components<Complex> unknown;
      unknown.fill({NAN, NAN});
      return unknown;
    };
  }
  ModeField field(int m, int resolution, const RunResult& run) const override {
    return at_start(history(m, resolution, run));
  }

  void convert(Monopole monopole, Mode& mode) const override {
    const RequestedMode requested{orbit_, mode.index, monopole};
    for (Run& run : mode.runs) requested.convert(run.tables);
    for (std::size_t k = 0; k < mode.histories.size(); ++k) {
      mode.histories[k] = [requested, solved = mode.histories[k]](double t, double r, double theta) {
        return requested.convert(r, theta, solved(t, r, theta));
      };
      mode.fields.at(k) = at_start(mode.histories[k]);
    }
  }
  Quantities<double> monopole_shift(Monopole monopole) const override {
    return closed_form_shift(orbit_, monopole, summed_phases(settings_));
  }

  std::vector<std::string> notes(int m) const override {
    std::vector<std::string> notes = circular_->notes(m);
    if (!within_reach()) {
      notes.emplace_back(
          "The orbit is too eccentric, or too close to the separatrix, for the 2+1D solver. No mode was "
          "solved for, and the error bars are as large as the field can be.");
    }
    if (within_reach() && !affordable_) {
      notes.emplace_back(
          "This orbit cannot afford the tolerance, so the run was kept short. Asking for less may give "
          "smaller errors.");
    }
    if (m == 0) {
      notes.emplace_back(
          "The solver finds the odd dipole that is regular on the horizon, and its twist is taken out in "
          "closed form from everything but the series on the worldline.");
    }
    if (const auto resonance = resonance_note(orbit_, *settings_.tolerance, !detuned_.empty());
        m == 1 && resonance)
      notes.push_back(*resonance);
    return notes;
  }

  Quantities<Estimate<>> limit(int m, const Runs& runs) const override {
    return finest_cycle(orbit_, m, order_, runs);
  }
  Quantities<Tail> tails(const Quantities<std::vector<Estimate<>>>& modes) const override {
    return tails_around(orbit_, order_, modes);
  }

 private:
  bool within_reach() const {
    return orbit_.eccentricity() <= most_eccentricity && harmonic_decay(orbit_) >= least_harmonic_decay;
  }

  MovingMesh mesh(int m, int resolution) const {
    return {orbit_, default_mesh(orbit_, m, resolution, settings_.tube_scale),
            evolves_ ? wide_orbit_friction(orbit_) : 0};
  }

  /// A steady solve starts once more, with more phases, if it finds that it had too few.
  RunResult run_with_enough_phases(int m, int resolution, bool keep_state, TaskContext& context) const {
    const double tolerance = *settings_.tolerance;
    Settings eased = settings_;
    eased.tolerance = tolerance * std::pow(std::max(1.0, 5.0 / resolution), easing_order);
    const MovingMesh moving = mesh(m, resolution);
    const auto run_with = [&](int count) {
      RunResult run = run_eccentric(eased, Cycle(moving, count), *puncture(), keep_state, context);
      run.diagnostics.others[resonance_error_name] = resonance_error(orbit_, m, resolution, count);
      return run;
    };
    const int count = phases(m, resolution);
    RunResult first = run_with(count);
    const double allowed = *eased.tolerance * (m <= 2 ? low_mode_phase_share : high_mode_phase_share) /
                           std::pow(std::max(1.0, resolution / 6.0), phase_error_order);
    const double excess = first.diagnostics.others.at(phase_error_name) / allowed;
    if (evolves_ || resolution < 5 || !first.settled || !(excess > 1) || count == most_collocation_phases)
      return first;
    return run_with(std::min(most_collocation_phases,
                             count + phases_for(std::log(2 * excess) / field_decay(orbit_)) - 1));
  }

  /// Enough for the tolerance on the first grids, and more on finer ones, so that refinement shrinks both
  /// errors.
  int phases(int m, int resolution) const {
    // The more eccentric the orbit, the more modes are low.
    const double height = use_ == Use::lone_mode
                              ? 0
                              : std::clamp((m - 2 - 9 * std::pow(orbit_.eccentricity(), 2)) / 2, 0.0, 1.0);
    const double e_folds =
        -std::log(*settings_.tolerance) + std::lerp(low_mode_e_folds, high_mode_e_folds, height) +
        (m == 1 ? dipole_e_folds * orbit_.eccentricity() : 0) +
        (use_ == Use::lone_mode ? 0 : phase_error_order * std::log(std::max(1.0, resolution / 5.0)));
    double harmonics = e_folds / field_decay(orbit_);
    // Near a resonance, m = 1 amplifies the harmonic that is mistaken for its slowest one.
    if (const Resonance slowest = nearest_resonance(orbit_); m == 1 && !slowest.undetermined) {
      const double amplified = e_folds + resonance_e_folds - 2 * std::log(slowest.detuning);
      harmonics = std::max(harmonics, (amplified / field_decay(orbit_) + slowest.n) / 2 - 1);
    }
    // Far from the particle the field has more harmonics than on the worldline. Its bars come from the
    // differences of runs alone, so each run of a lone mode must have more phases than the one before.
    if (use_ == Use::lone_mode)
      harmonics += lone_mode_order * std::log(resolution / 5.0) * std::max(1.0, 1 / field_decay(orbit_));
    return std::min(most_collocation_phases, phases_for(harmonics));
  }

  std::shared_ptr<const MovingPuncture> puncture() const {
    std::call_once(expanded_, [this] {
      // Its leading terms must be right far beyond the tolerance, since their errors make the source
      // singular.
      const double e_folds = 10 - std::log(*settings_.tolerance);
      const int count =
          std::min(2 * most_collocation_phases + 1, phases_for(1 + e_folds / harmonic_decay(orbit_)));
      puncture_ = std::make_shared<const MovingPuncture>(orbit_, order_, count);
    });
    return puncture_;
  }

  Geodesic orbit_;
  Settings settings_;  ///< with the guiding tolerance
  bool affordable_;
  std::unique_ptr<ModeSolver> circular_;
  int order_;
  bool evolves_;
  Use use_;
  std::vector<Geodesic> detuned_;
  std::vector<std::unique_ptr<EccentricScheme>> neighbours_;  ///< on those orbits
  /// Expanded by the first task that needs it, so that checking the settings stays instant.
  mutable std::once_flag expanded_;
  mutable std::shared_ptr<const MovingPuncture> puncture_;
};

}  // namespace

std::unique_ptr<ModeSolver> eccentric_scheme(const Geodesic& orbit, const Settings& settings,
                                             bool for_a_sum) {
  return std::make_unique<EccentricScheme>(
      orbit, settings, for_a_sum ? EccentricScheme::Use::sum : EccentricScheme::Use::lone_mode);
}

}  // namespace selfforce::solver2d::detail
