#pragma once

#include <map>
#include <string>
#include <vector>

#include "sum/mode_solver.hpp"

namespace selfforce::solver2d::detail {

/// The modes computed so far, each at its own resolutions, and the runs that are wanted next.
class ModeSet {
 public:
  ModeSet(const Geodesic& orbit, const Settings& settings, const ModeSolver& solver, bool keep_states);

  /// Asks for a new mode at its first resolutions.
  void request_mode(int m);
  /// Asks for the next finer run of a mode. Returns false if it has none or has stalled, or if that would
  /// take the modelled cost of all runs past `cost_limit`.
  bool request_finer(int m, double cost_limit);
  bool has_requests() const { return !requests_.empty(); }
  /// Throws InvalidSetting unless the runs asked for can work, and returns their cost.
  Cost check_requests() const;
  /// Runs them as one batch. Throws RunFailure if one goes non-finite.
  void run_requests(Executor& executor);

  const std::map<int, Runs>& runs() const { return runs_; }
  double finest_cost(int m) const { return solver_.cost(m, runs_.at(m).rbegin()->first).cpu_seconds; }
  double cost_so_far() const { return cpu_seconds_; }
  /// A mode's limit at infinite resolution, with the chosen monopole.
  Quantities<Estimate<>> limit(int m) const;
  /// The same with the error bars of a mode on its own.
  Quantities<Estimate<>> alone(int m) const;
  /// The same in its public form, with its runs.
  ModeResult<> result(int m) const;
  /// The public form of what an orbit with phases adds to the Observables.
  std::optional<AlongOrbit> along_orbit(const Quantities<Estimate<>>& x) const;

 private:
  struct Request {
    int m, resolution;
  };
  void request(int m, int resolution);
  /// Whether the last two refinements of a mode made no error smaller, as happens once round-off dominates.
  bool stalled(int m) const;
  Quantities<double> shift(int m) const;
  std::string name(const Request& request) const;

  Geodesic orbit_;
  Monopole monopole_;
  int phases_;
  const ModeSolver& solver_;
  bool keep_states_;
  std::map<int, Runs> runs_;
  std::vector<Request> requests_;
  double cpu_seconds_ = 0;
};

Observables<> to_observables(const Quantities<Estimate<>>& quantities, bool has_fluxes);

}  // namespace selfforce::solver2d::detail
