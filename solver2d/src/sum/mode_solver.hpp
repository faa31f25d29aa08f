#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include <selfforce/solver2d/solver.hpp>

#include "sum/run_result.hpp"

namespace selfforce::solver2d::detail {

/// The runs of one mode, by resolution.
using Runs = std::map<int, RunResult>;

/// The sum of the modes above the last one computed.
struct Tail {
  std::vector<double> influence{};  ///< the sum is that of influence[m] times mode m; it may be empty
  double error = 0;                 ///< of the model, apart from the errors of the modes
};

/// The parts of an Estimate's error.
enum class Cause { grid, transients, omitted_modes };

/// What a scheme settles before any run.
struct Choices {
  int first_mmax = 0, highest_mmax = 0;  ///< where refinement starts, and the most that it may go to
  int puncture_order = 0;
  bool has_fluxes = false;
  std::optional<double> tmax{};  ///< if it is the same for every run
  double least_tmax = 0;         ///< the shortest that gives a meaningful steady value
  /// In a sum, the slack of the other modes covers one whose grid error is a little too small. On its own,
  /// that error is multiplied by this.
  double lone_mode_margin = 1;
  /// Refinement stops when the modelled cost of one orbit would pass this many CPU seconds.
  double cost_limit = 200;
  /// Whether the grid errors of different modes have unrelated signs, and so add in quadrature.
  bool independent_modes = false;
  bool finer_runs_settle_further = false;  ///< so that refinement shrinks the relaxation error too
};

/// What a scheme gives the mode sum: its choice of parts, for one orbit and one set of settings.
/// Its constructor throws InvalidSetting for anything that only this scheme refuses.
class ModeSolver {
 public:
  virtual ~ModeSolver() = default;
  virtual Choices choices() const = 0;

  /// The resolutions that mode m starts with, enough for an error bar, and any that the settings name.
  virtual std::vector<int> first_resolutions(int m) const = 0;
  /// The next resolution to try after this one, if there is any.
  virtual std::optional<int> finer(int resolution) const = 0;

  /// Throws InvalidSetting if this run could not work, for instance because its time step is unstable.
  virtual void check(int m, int resolution) const = 0;
  /// A model, and never a timing, so that the same settings always give the same runs.
  virtual Cost cost(int m, int resolution) const = 0;

  virtual RunResult run(int m, int resolution, bool keep_state, TaskContext& context) const = 0;
  virtual ModeField field(int m, int resolution, const RunResult& run) const = 0;
  /// Empty unless the orbit is eccentric.
  virtual ModeHistory history(int /*m*/, int /*resolution*/, const RunResult& /*run*/) const { return {}; }
  /// A run solves for |m|, and finds Berndtson's monopole. This turns the fields and tables of `mode` into
  /// those of its index and of the chosen monopole.
  virtual void convert(Monopole monopole, Mode& mode) const = 0;
  /// What a choice of monopole adds, in closed form, to the quantities that a run of m = 0 finds.
  virtual Quantities<double> monopole_shift(Monopole monopole) const = 0;
  /// What a user should know about how this mode was obtained.
  virtual std::vector<std::string> notes(int m) const = 0;
  /// The change of settings that would reduce this part of the error, if there is one.
  virtual std::optional<std::string> remedy(Cause cause) const = 0;

  /// The value at infinite resolution, with its grid and relaxation errors.
  virtual Quantities<Estimate<>> limit(int m, const Runs& runs) const = 0;
  /// The multipoles of the strain that mode m holds, if the scheme gives them.
  virtual std::vector<StrainMode> strain(int /*m*/, const Runs& /*runs*/) const { return {}; }
  /// The tail of each quantity, from all the quantities of m = 0, 1, ...
  virtual Quantities<Tail> tails(const Quantities<std::vector<Estimate<>>>& modes) const = 0;
};

}  // namespace selfforce::solver2d::detail
