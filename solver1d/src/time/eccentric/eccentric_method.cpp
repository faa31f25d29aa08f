#include <algorithm>
#include <cmath>
#include <numbers>

#include <selfforce/background/eccentric.hpp>

#include "method/unaffordable.hpp"
#include "moving/moving_mesh.hpp"
#include "time/eccentric/orbit_run.hpp"
#include "time/time_method.hpp"

namespace selfforce::solver1d::detail {
namespace {

/// The settings that tell one run of a group from another, for the name of its task.
std::string describe(const OrbitRun& run) {
  return "degree=" + std::to_string(run.degree) + " steps=" + std::to_string(run.steps) +
         " periods=" + std::to_string(run.fewest_periods) + ".." + std::to_string(run.most_periods) +
         " settled=" + rounded_text(run.settled, 6) + (run.field_history ? " fields" : "") +
         (run.radial_table ? " slice" : "");
}

/// The error of the finer of two runs, over their distance.
double share_of_distance(const OrbitRun& finer, const OrbitRun& coarser) {
  // A degree gains a factor of 20 to 35 on the edges of elements and 4 within them, and twice the steps gain
  // about 256. Neither error falls evenly, so the credit taken is less, and least where a run is very coarse.
  constexpr double sum_gain = 8, mode_gain = 4, coarse_gain = 3, inner_gain = 1.5;
  const bool asymptotic = coarser.degree >= 6 && coarser.steps >= 4;
  const double gain = !finer.radii.empty()  ? inner_gain
                      : !asymptotic         ? coarse_gain
                      : finer.field_history ? mode_gain
                                            : sum_gain;
  const double degrees = std::min(
      {2.0, double(finer.degree - coarser.degree), 2 * std::log2(double(finer.steps) / coarser.steps)});
  return 1 / std::max(0.25, std::pow(gain, degrees) - 1);
}

/// `share` times the distances, plus `noise` times the sizes.
///
/// Two values may agree by accident. So each of H and the force has one relative error all round the orbit,
/// and the fields at one radius share one error.
std::vector<double> orbit_errors(const Comparison& c, int samples, double share, double noise) {
  std::vector<double> error(c.sizes.size());
  const auto pool = [&](std::size_t first, std::size_t end, std::size_t stride) {
    double relative = 0;
    for (std::size_t k = first; k < end; k += stride) {
      if (c.sizes[k] > 0) relative = std::max(relative, c.distances[k] / c.sizes[k]);
    }
    for (std::size_t k = first; k < end; k += stride) error[k] = (share * relative + noise) * c.sizes[k];
    return share * relative + noise;
  };
  const std::size_t fields = orbit_slot::fields(samples);
  for (int q = 0; q < orbit_slot::force_count; ++q)
    pool(orbit_slot::at_sample(0) + q, fields, orbit_slot::force_count);
  const double at_particle = pool(fields, fields + 10, 1);
  for (std::size_t first = fields + 10; first < error.size(); first += 10) pool(first, first + 10, 1);

  // The ends of the slice converge at half the rate, and a weak wave may be all noise.
  constexpr double resolved = 1e-3, noise_samples = 5;
  for (int k = 0; k < orbit_slot::flux_count; ++k) {
    const double factor =
        c.distances[k] < resolved * c.sizes[k] ? std::max(share, std::sqrt(share)) : noise_samples;
    error[k] = factor * c.distances[k] + 2 * at_particle * c.sizes[k];
  }
  return error;
}

class EccentricTimeMethod : public TimeMethod {
 public:
  explicit EccentricTimeMethod(const Request& request)
      : TimeMethod(request), orbit_(request.eccentric.value()) {
    constexpr double most_periods = 200, most_apastra = 50;
    const Settings& settings = request.settings;
    const char* const only_circles = "this needs a circular orbit; drop it, or give r0 in place of p and e";
    require(settings.damp_zero_modes, "damp_zero_modes", "false", only_circles);
    require(settings.damp_constraints, "damp_constraints", "false", only_circles);
    const double longest = std::floor(most_periods * orbit_.radial_period()),
                 farthest = most_apastra * orbit_.apastron();
    require(settings.tmax.value_or(1) <= longest, "tmax", settings.tmax.value_or(1),
            "on this orbit the limit is " + to_text(longest) + ", or " + to_text(most_periods) +
                " radial periods");
    for (const double r : request.radii()) {
      require(r <= farthest, "radii", r,
              "the field settles too late beyond the limit of " + rounded_text(farthest, 6) + ", or " +
                  to_text(most_apastra) + " times the apastron; choose domain = frequency");
    }
  }

  std::vector<Job> jobs(const Group& group) const override {
    constexpr double seconds_per_row_and_step =
        1.3e-5;  // measured, for the three periods that most modes take
    std::vector<Job> all;
    for (const OrbitRun& plan : runs(group)) {
      const int elements = MovingMesh(orbit_, plan.x_far, group.sector.l, plan.degree).elements();
      const double rows = double(group.sector.fields().size()) * elements * plan.degree;
      const double periods = group.sector.l <= 2 ? plan.most_periods : plan.fewest_periods;
      const double seconds =
          seconds_per_row_and_step * rows * plan.steps * double(group.m.size()) * (5 + periods) / 8;
      all.push_back(job(group, "", describe(plan), seconds,
                        [orbit = orbit_, plan](TaskContext& context) { return run(orbit, plan, context); }));
      const double factors = rows * plan.degree * (group.sector.l < 2 ? 8 : 1);
      const double table = 8.0 * plan.steps * periods * (plan.field_history ? 26 * moments : 2);
      all.back().memory_bytes +=
          128 * (rows * (plan.steps + 40) + factors) + 6400 * plan.steps * periods + 3 * table;
      all.back().disk_bytes += table;
    }
    return all;
  }

  int quick_lmax() const override { return 5; }
  Record choices(const Group& /*group*/) const override {
    const std::vector<int> all = degrees();
    return {{"resolutions", {all.begin(), all.end()}}};
  }

 private:
  /// One for each degree, ascending.
  std::vector<OrbitRun> runs(const Group& group) const {
    const std::vector<int> all = degrees();
    std::vector<OrbitRun> plans;
    for (const int degree : all)
      plans.push_back(schedule_orbit(request(), group, degree, all.back(), stretch()));
    return plans;
  }

  /// Compares the totals of a group, in which the errors of the several m partly cancel.
  static Comparison compare_totals(const TaskResult& fine, const TaskResult& coarse) {
    const std::size_t count = fine.modes.front().with_rival.sizes.size();
    std::vector<double> sizes(count);
    std::array<Amplitudes<double>, 2> totals{Amplitudes<double>(count), Amplitudes<double>(count)};
    for (std::size_t m = 0; m < fine.modes.size(); ++m) {
      const auto best = decode<double>(fine.modes[m].amplitudes),
                 rival = decode<double>(coarse.modes[m].amplitudes);
      for (std::size_t k = 0; k < count; ++k) {
        totals[0][k] += best[k];
        totals[1][k] += rival[k];
        sizes[k] += fine.modes[m].with_rival.sizes[k];
      }
    }
    return compare(totals[0], totals[1], sizes);
  }

  SolvedGroup measure(const Group& group, const std::vector<TaskResult>& results) const override {
    const std::vector<OrbitRun> plans = runs(group);
    const OrbitRun &finer = plans.back(), &coarser = plans[plans.size() - 2];
    // The earlier fit ends at three quarters of the run. The slowest tail is twice as large there, and a
    // steady drift has a quarter of its way to go.
    constexpr double tail_share = 1.5, drift_share = 6, round_off = 5e-14;
    const double relaxation_share = finer.remove_zero_modes ? tail_share : drift_share;
    std::vector<double> grid =
        orbit_errors(compare_totals(results.back(), results[plans.size() - 2]), finer.samples,
                     share_of_distance(finer, coarser), finer.step_tolerance + round_off);
    for (double& error : grid) error /= double(group.m.size());

    SolvedGroup solved{.largest_field = results.back().largest_field};
    for (const Finding& found : results.back().modes) {
      solved.modes.push_back({found.amplitudes, grid,
                              orbit_errors(found.with_rival, finer.samples, relaxation_share, 0),
                              found.constraint_violation});
      // Within an element the error changes sign with the degree, so two runs can share it.
      for (std::size_t k = 0; k < 10 * found.last_terms.size(); ++k) {
        double& error = solved.modes.back().grid_error[request().first_field() + 10 + k];
        error = std::max(error, found.last_terms[k / 10]);
      }
    }
    for (std::size_t n = 0; n < plans.size(); ++n)
      solved.runs.push_back(summary(degrees()[n], plans[n], results[n]));
    return solved;
  }

  /// With the means of H and the force over proper time.
  Run summary(int degree, const OrbitRun& plan, const TaskResult& result) const {
    Run run{.resolution = degree,
            .diagnostics = {{"tmax", result.tables.at("worldline").at("t").back()},
                            {"time_step", orbit_.radial_period() / plan.steps}},
            .tables = result.tables};
    const DarwinOrbit<> darwin{orbit_.semi_latus_rectum(), orbit_.eccentricity()};
    const double spacing = 2 * std::numbers::pi / plan.samples,
                 proper_period = orbit_.radial_period() / orbit_.mean_ut();
    for (const Finding& mode : result.modes) {
      const Amplitudes<double> amplitudes = decode<double>(mode.amplitudes);
      for (int k = 0; k < plan.samples; ++k) {
        const double weight = darwin.dtau_dchi(std::cos(spacing * k)) * spacing / proper_period;
        run.H += weight * amplitudes[orbit_slot::at_sample(k) + orbit_slot::H].real();
        run.F_t += weight * amplitudes[orbit_slot::at_sample(k) + orbit_slot::F_t].real();
        run.F_r += weight * amplitudes[orbit_slot::at_sample(k) + orbit_slot::F_r].real();
      }
    }
    return run;
  }

  Geodesic orbit_;
};

}  // namespace

std::unique_ptr<Method> eccentric_time_method(const Request& request) {
  // Farther out the implicit steps of l < 2 are so long that they take minutes to converge, or fail to.
  constexpr double highest_apastron = 150;
  // Beyond this a sum takes many minutes, far more than the model of its cost says.
  constexpr double highest_eccentricity = 0.85;
  auto method = std::make_unique<EccentricTimeMethod>(request);
  const Geodesic& orbit = request.eccentric.value();
  if (orbit.apastron() > highest_apastron) {
    return unaffordable_method(request, "the apastron p/(1 - e) is " + rounded_text(orbit.apastron(), 6) +
                                            ", and the time domain reaches " + to_text(highest_apastron) +
                                            "; choose domain = frequency");
  }
  if (orbit.eccentricity() > highest_eccentricity && !request.mode && !request.settings.lmax) {
    return unaffordable_method(request, "above e = " + to_text(highest_eccentricity) +
                                            " a sum takes many minutes; set lmax to run it all the same");
  }
  return method;
}

}  // namespace selfforce::solver1d::detail
