#pragma once

#include <complex>
#include <string>
#include <vector>

#include <selfforce/background/orbit.hpp>
#include <selfforce/background/tasks.hpp>

#include "equations.hpp"
#include "stepper.hpp"

namespace selfforce::solver1d::detail {

/// One run in the time domain: some modes of one sector, which share every step.
struct Evolution {
  Sector sector;
  std::vector<int> m{};  ///< ascending; either all positive, or 0 alone
  int degree = 0;
  double x_far = 0;  ///< see Mesh
  Rule rule = Rule::trapezoidal;
  double step = 0;
  int steps = 0;
  double taper = 0;        ///< the fit's window suppresses ringing by about exp(-taper)
  int slow_functions = 0;  ///< how many functions the fit spends on tails and drift

  bool damp_zero_modes = true, damp_constraints = true, vacuum = false;
  bool field_history = false;  ///< record the fields of the only mode, rather than the H of all
  bool radial_table = false;
  std::vector<double> radii{};

  double tmax() const { return step * steps; }
};

/// The record holds, for each m in turn, the encoded Amplitudes of the "best" fit and of a "rival" fit to an
/// earlier stretch, their "sizes", the "constraint", and the "last_terms" of the polynomials at the radii. It
/// also has the "largest_field", and the columns of the tables as "worldline/<name>" and "radial/<name>".
Record run(const CircularOrbit<>& orbit, const Evolution& evolution, TaskContext& context);

/// A run's diagnostics and tables. Its H, F_t and F_r are left at zero.
Run summary(const Evolution& evolution, const Record& record);

/// Turns the tables of the mode |m| into those of the mode m < 0.
void reflect_tables(Run& run, int m);

/// The settings that tell one run of a group from another, for the name of its task.
std::string describe(const Evolution& evolution);

/// For each of the slices 0..steps, its weight in the steady field of a mode that turns by `angle` in each
/// step. Only slices up to `last` are used.
std::vector<std::complex<double>> steady_weights(const Evolution& evolution, double angle, int last);

}  // namespace selfforce::solver1d::detail
