// Every setting, once. A row added here appears on the command line, in parameter files, in Python and in
// the settings that a result records. docs/command-line.md lists the rows, and a test keeps it complete.

#include "option_row.hpp"
#include "orbits.hpp"

namespace selfforce::app::detail {
namespace {

using S1 = solver1d::Settings;
using S2 = solver2d::Settings;
using Teukolsky = solver1d::teukolsky::Settings;
using Paper = solver2d::PaperSettings;
using Kind = OptionInfo::Kind;

constexpr int highest_mode = 200;
constexpr double longest_time = 1e6;
constexpr std::size_t longest_axis = 10000;
constexpr const char* solving_and_field = "compute evolve field crosscheck converge";

// clang-format off
std::vector<Row> orbit() {
  return {
    Row("r0", "radius of a circular orbit, outside the light ring: r0 > 3 without spin")
        .holds(Kind::real).length().up_to(most_orbits),
    Row("a", "spin of the black hole, with r0: |a| < 1, and negative for a retrograde orbit")
        .holds(Kind::real).length().one_or_up_to(most_orbits).by_default("0")
        .in("compute evolve field crosscheck converge analytic"),
    Row("p", "in place of r0: semi-latus rectum of the orbit r = p/(1 + e cos(chi)), p > 6 + 2e")
        .holds(Kind::real).length().up_to(most_orbits),
    Row("e", "its eccentricity, 0 <= e < 1")
        .holds(Kind::real).one_or_up_to(most_orbits).by_default("0").needs_any("p", "P in place of --r0 R"),
    Row("phases", "number of points on it, at equal steps of chi, at which to give H and the force")
        .within(1, most_phases).sets(&S1::phases).sets(&S2::phases).needs_any("p", "P in place of --r0 R")
        .in("compute evolve converge"),
  };
}

std::vector<Row> problem() {
  return {
    Row("m", "azimuthal number")
        .help_in("crosscheck", "azimuthal number; without it, a circular orbit's totals and every m are compared")
        .holds(Kind::integer).within(-highest_mode, highest_mode).in("evolve field crosscheck converge"),
    Row("l", "multipole; selects the 1+1D solver")
        .holds(Kind::integer).within(0, highest_mode).in("evolve converge"),
    Row("solver", "m-modes in 2+1D, lm-modes in 1+1D, or the Teukolsky equation, which gives no H or F_r")
        .help_in("evolve", "an m-mode in 2+1D, or an lm-mode in 1+1D; teukolsky is for compute")
        .help_in("converge", "an m-mode in 2+1D, or an lm-mode in 1+1D; teukolsky is for compute")
        .one_of("2d 1d teukolsky").by_default("2d").in("compute evolve converge"),
    Row("scheme", "the fast scheme, or Dolan & Barack's own")
        .help_in("field", "whose puncture: ours, of any order, or Dolan & Barack's")
        .one_of("default paper").sets(&S2::scheme).in(solving_and_field),
    Row("domain", "evolve in time, or solve for the steady field")
        .help_in("crosscheck", "that of the 1+1D solver; with field files, frequency by default")
        .one_of("time frequency").sets(&S1::domain),
    Row("precision", "number type of the frequency domain; a total has fewer digits than one mode")
        .help_in("evolve", "number type of the frequency domain; quad has 33 digits")
        .help_in("analytic", "number type; quad has 33 digits")
        .one_of("double quad 50").by_default("double").needs("solver", "1d").in("compute evolve analytic"),
    Row("tolerance", "error bar to reach, relative to the largest |H| and the largest of |F_t|, |F_r| and |F_phi|/r")
        .help_in("evolve", "error bar to reach, relative to |H| and to the force; with l, to the largest field")
        .help_in("field", "error bar to reach, relative to the largest component")
        .help_in("converge", "error bar that the limit must have; if none is given, none is held")
        .help_in("crosscheck", "largest sum of two bars that counts as agreement, relative to the largest "
                               "field of their l and r; 1e-3 in the paper's scheme")
        .positive(1).sets(&S1::tolerance).sets(&S2::tolerance).sets(&Teukolsky::tolerance)
        .by_default(to_text(default_tolerance)).in(solving_and_field),
    Row("monopole", "the static l = 0 solution, which moves H and F_r")
        .one_of("lorenz berndtson flat").sets(&S1::monopole).sets(&S2::monopole).in(solving_and_field),
    Row("radii", "radii at which to give the fields")
        .help_in("evolve", "with l: radii besides r0 at which to give the fields")
        .help_in("crosscheck", "spheres on which to compare; by default r0 and one on each side, or all of a field file")
        .length().up_to(longest_axis).sets(&S1::radii).in("evolve field crosscheck analytic"),
    Row("angles", "polar angles, in radians, at which to give the field on each sphere")
        .holds(Kind::real).up_to(longest_axis).in("field"),
    Row("part", "which field: the residual is the retarded field minus the puncture")
        .one_of("retarded residual puncture source").by_default("retarded").in("field"),
    Row("field", "another code's field files, to judge in place of the 2+1D solver; coarsest first")
        .up_to(16).in("crosscheck"),
    Row("variables", "what those files hold: the paper's u_ab, or hbar_ab or h_ab in Schwarzschild coordinates")
        .one_of("u hbar h").by_default("u").needs_any("field", "FILE").in("crosscheck"),
    Row("field_resolutions", "the resolution of each of them, in proportion to 1/(grid spacing)")
        .holds(Kind::real).positive().up_to(16).needs_any("field", "FILE").in("crosscheck"),
    Row("field_error", "the relative error of their field; by default half the tolerance")
        .holds(Kind::real).within(0, 1).needs_any("field", "FILE").in("crosscheck"),
    Row("slices", "also give the last slice, and put every series in the JSON")
        .sets(&S1::slices).sets(&S2::slices).in("evolve"),
    Row("corrections", "for m = 0 and 1, compare before and after each correction")
        .holds(Kind::flag).by_default("true").in("crosscheck"),
    Row("solution", "the closed form to tabulate; without it they are listed").in("analytic"),
    Row("t", "time of the table").holds(Kind::real).length().by_default("0").in("analytic"),
    Row("theta", "polar angle of the table").holds(Kind::real).by_default("1").in("analytic"),
    Row("phi", "azimuth of the table").holds(Kind::real).by_default("0").in("analytic"),
    Row("full", "add the long checks").holds(Kind::flag).in("verify"),
    Row("only", "run only these checks, or groups of them").up_to(1000).in("verify"),
    Row("list", "name the checks without running them").holds(Kind::flag).in("verify"),
    Row("stop_at_first_failure", "skip the checks after one that fails").holds(Kind::flag).in("verify"),
  };
}

std::vector<Row> numerics() {
  return {
    Row("mmax", "last m that is computed rather than fitted")
        .within(0, highest_mode).sets(&S2::mmax).in("compute"),
    Row("lmax", "last l that is computed rather than fitted")
        .help_in("crosscheck", "last l that is compared; by default max(4, |m| + 2)")
        .within(0, highest_mode).sets(&S1::lmax).sets(&Teukolsky::lmax).in("compute crosscheck"),
    Row("tmax", "length of an evolution; after a steady solve, of the explicit steps that check it")
        .help_in("crosscheck", "length of the 2+1D evolution, or of the steps that check its steady solve")
        .length().positive(longest_time).sets(&S1::tmax).sets(&S2::tmax),
    Row("resolutions", "grid sizes n, whose differences give the grid error")
        .help_in("crosscheck", "grid sizes n of the 2+1D solver")
        .help_in("converge", "grid sizes n, three or more")
        .within(1, 1000).up_to(16).sets(&S1::resolutions).sets(&S2::resolutions).in(solving_and_field),
    Row("puncture_order", "terms kept in the local expansion of the singular field")
        .within(1, 100).sets(&S2::puncture_order).in(solving_and_field),
    Row("tube_scale", "factor on the width of the worldtube")
        .positive().sets(&S2::tube_scale).in(solving_and_field),
    Row("time_step", "explicit time step")
        .length().positive().sets(&S2::time_step),
    Row("method", "solve for the late-time state, or follow time to it; by default the one that serves the orbit")
        .one_of("steady evolution").sets(&S2::method),
    Row("implicit_start", "off is the same as method evolution")
        .sets(&S2::implicit_start).needs("scheme", "default"),
    Row("ramp", "time over which an evolution switches the source on")
        .length().within(0, longest_time).sets(&S2::ramp),
    Row("damp_zero_modes", "damp the gauge modes that otherwise grow for m = 0 and 1")
        .sets(&S1::damp_zero_modes).sets(&S2::damp_zero_modes),
    Row("damp_constraints", "add the terms that damp violations of the Lorenz gauge")
        .sets(&S1::damp_constraints).sets(&S2::damp_constraints).in("evolve converge"),
    Row("vacuum", "no particle: evolve Gaussian data")
        .sets(&S1::vacuum).sets(&S2::vacuum).in("evolve converge"),
    Row("m0", "how m = 0 is evolved: from the closed forms, tuned from zero data, or left to grow")
        .one_of("generalized tuned lorenz").sets(&S2::paper, &Paper::m0).needs("scheme", "paper"),
    Row("driver_amplitude", "A in the gauge driver of m = 0, A U/r^n")
        .sets(&S2::paper, &Paper::driver_amplitude).needs("scheme", "paper"),
    Row("driver_power", "n in that driver")
        .within(1, 20).sets(&S2::paper, &Paper::driver_power).needs("scheme", "paper"),
    Row("driver_field", "the component U in that driver")
        .one_of("tt tr rr").sets(&S2::paper, &Paper::driver_field).needs("scheme", "paper"),
    Row("filter", "remove the growth of m = 1 with a second time derivative")
        .sets(&S2::paper, &Paper::filter).needs("scheme", "paper"),
    Row("extent", "how far in r_* from the particle the last slice reaches")
        .length().positive(longest_time).sets(&S2::paper, &Paper::extent).needs("scheme", "paper")
        .in("evolve crosscheck"),
  };
}

std::vector<Row> running() {
  return {
    Row("config", "TOML parameter files; each overrides those before it, and is overridden by other settings")
        .up_to(16),
    Row("output", "HDF5 file for the result; also saves work for resume"),
    Row("csv", "CSV file for the main table").help_in("field", "CSV file for the samples, which crosscheck can read"),
    Row("title", "a label that is stored with the result"),
    Row("resume", "continue the run in the output, or start it if there is none").holds(Kind::flag),
    Row("overwrite", "replace files that exist").holds(Kind::flag),
    Row("checkpoint_interval", "seconds between the checkpoints of a long task")
        .holds(Kind::real).positive().by_default("60"),
    Row("threads", "threads in each process; 0 is one for each core, or 1 under MPI")
        .holds(Kind::integer).within(0, 4096).by_default("0"),
    Row("mpi", "share the work with the other MPI ranks; off, each rank runs alone")
        .holds(Kind::flag).by_default("true"),
    Row("ranks_per_radius", "MPI ranks that share one orbit; further ranks take other orbits")
        .holds(Kind::integer).within(1, 1e6).by_default("4").in("compute"),
    Row("max_memory", "GB that one process may need; by default what the machine or the job allows")
        .holds(Kind::real).positive(),
    Row("tolerance_given", "off, as in a result's settings: the default tolerance counts as left out")
        .holds(Kind::flag).by_default("true").in(solving_and_field),
    Row("dry_run", "check everything, and print the settings and expected cost").holds(Kind::flag),
    Row("timings", "report the CPU time of each task on standard error").holds(Kind::flag),
    Row("json", "print one JSON object instead of tables").holds(Kind::flag),
    Row("quiet", "no progress bar and no remarks on standard error").holds(Kind::flag),
  };
}
// clang-format on

std::vector<Row> all_rows() {
  std::vector<Row> all;
  const auto add = [&](const char* section, const char* commands, bool changes_result,
                       std::vector<Row> part) {
    for (Row& option : part) {
      option.section = section;
      option.changes_result = changes_result;
      if (option.commands.empty()) option.in(commands);
      all.push_back(std::move(option));
    }
  };
  const char* solving = "compute evolve crosscheck converge";
  add("Orbit", "compute evolve field crosscheck converge analytic", true, orbit());
  add("Problem", solving, true, problem());
  add("Numerics (chosen from the tolerance unless given)", solving, true, numerics());
  add("Files and running", "compute evolve field crosscheck converge analytic verify", false, running());
  return all;
}

}  // namespace

const std::vector<Row>& rows() {
  static const std::vector<Row> table = all_rows();
  return table;
}

const Row* find_row(std::string_view name) {
  for (const Row& candidate : rows()) {
    if (candidate.name == name) return &candidate;
  }
  return nullptr;
}

const Row& row(std::string_view name) {
  if (const Row* found = find_row(name)) return *found;
  Words names;
  for (const Row& candidate : rows()) names.push_back(candidate.name);
  throw InvalidSetting(std::string(name), "...",
                       "there is no such setting" + suggestion(name, names) +
                           " The settings are the options of the command line, with _ for -");
}

}  // namespace selfforce::app::detail
