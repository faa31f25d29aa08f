#include "crosscheck.hpp"

#include <cmath>
#include <memory>
#include <utility>

#include "formats/field_file.hpp"
#include "options/settings.hpp"
#include "results/nodes.hpp"
#include "solvers.hpp"
#include "text/text.hpp"

namespace selfforce::app {
namespace detail {
namespace {

using Fields = std::vector<crosscheck::SampledField>;

crosscheck::Settings crosscheck_settings(const Options& options) {
  crosscheck::Settings settings;
  settings.solver2d = settings_2d(options);
  const solver1d::Settings given = settings_1d(options);
  // Grid sizes and run lengths mean different things to the two solvers; here they are the 2+1D one's.
  settings.solver1d.domain = given.domain;
  settings.lmax = given.lmax;
  settings.radii = given.radii;
  settings.monopole = given.monopole;
  settings.tolerance = std::exchange(settings.solver2d.tolerance, std::nullopt);
  settings.corrections = options.flag("corrections");
  settings.field_error = options.real("field_error");
  return settings;
}

/// Without an m, the totals of a circular orbit are set beside the Teukolsky solver's.
Part solvers_part(const Options& options) {
  const OrbitChoice choice = chosen_orbit(options);
  const Geodesic orbit = choice.geodesic();
  if (choice.eccentricity) required(options, "m", "2");
  const std::optional<int> m = options.integer("m");
  const crosscheck::Settings settings = crosscheck_settings(options);
  const bool held_to_tolerance = options.has("tolerance") || !options.has("resolutions");
  const auto work = [=](Executor& executor, const Stage&) {
    const crosscheck::Comparison comparison =
        m ? crosscheck::run(orbit, *m, settings, executor) : crosscheck::run(orbit, settings, executor);
    const bool met = comparison.verdict != Verdict::inconclusive || !held_to_tolerance;
    return choice.labels()
        .update(m ? comparison_node(comparison) : total_comparison_node(comparison))
        .update(tolerance_node(met, held_to_tolerance, NAN, comparison.notes));
  };
  return {.cost = m ? crosscheck::plan(orbit, *m, settings) : crosscheck::plan(orbit, settings),
          .work = work,
          .method = method_on(options)};
}

void name_resolutions(Fields& fields, const Options& options) {
  if (!options.has("field_resolutions")) return;
  const std::vector<std::string> words = options.words("field_resolutions");
  if (words.size() != fields.size()) {
    throw InvalidSetting(
        "field_resolutions", options.text("field_resolutions"),
        fmt::format("give one number for each field; the number of fields is {}", fields.size()));
  }
  for (std::size_t n = 0; n < fields.size(); ++n) fields[n].resolution = to_double(words[n]);
}

/// `remarks` come from reading the fields.
Part field_part(Fields given, const Options& options, const std::vector<std::string>& remarks = {}) {
  using crosscheck::Variables;
  const OrbitChoice choice = chosen_orbit(options);
  const CircularOrbit<> orbit(to_double(choice.size));
  const int m = std::stoi(required(options, "m", "2"));
  const crosscheck::Settings settings = crosscheck_settings(options);
  const std::string said = options.text("variables");
  const Variables variables = said == "h" ? Variables::h : said == "hbar" ? Variables::hbar : Variables::u;
  name_resolutions(given, options);
  const auto fields = std::make_shared<const Fields>(std::move(given));
  return {crosscheck::plan_field_check(orbit, m, *fields, settings), [=](Executor& executor, const Stage&) {
            crosscheck::FieldComparison comparison =
                crosscheck::check_field(orbit, m, *fields, variables, settings, executor);
            comparison.notes.insert(comparison.notes.end(), remarks.begin(), remarks.end());
            return choice.labels()
                .update(field_comparison_node(comparison))
                .set("tolerance_met", comparison.verdict != Verdict::inconclusive)
                .set("tolerance_applied", true);
          }};
}

std::vector<Part> prepare_crosscheck(const Options& options) {
  if (!options.has("field")) return {solvers_part(options)};
  Fields fields;
  std::vector<std::string> remarks;
  for (const std::string& path : options.words("field")) fields.push_back(read_field_file(path, remarks));
  return {field_part(std::move(fields), options, remarks)};
}

Node::List crosscheck_rows(const Node& result) {
  for (const char* name : {"rows", "invariants", "charges"}) {
    if (const Node* rows = result.find(name); rows && !rows->as<Node::List>().empty())
      return rows->as<Node::List>();
  }
  return {};
}

}  // namespace

Command crosscheck_command() {
  return {{"crosscheck",
           "the 2+1D solver, or an m-mode from a file, beside the 1+1D or the Teukolsky solver",
           {"--r0 7 --m 2 --lmax 4", "--r0 7 --m 0 --lmax 2 --radii 5 7 12", "--p 7 --e 0.2 --m 2",
            "--r0 6 --a 0.5"}},
          prepare_crosscheck,
          crosscheck_report,
          crosscheck_rows};
}

}  // namespace detail

Node crosscheck_fields(std::vector<crosscheck::SampledField> fields, Options options, const Hooks& hooks) {
  options.set("field",
              {"arrays"});  // which gives the options the defaults and limits that they have with a file
  detail::Command command = detail::crosscheck_command();
  command.prepare = [&](const Options& checked) -> std::vector<detail::Part> {
    if (checked.has("output")) {
      throw InvalidSetting("output", checked.text("output"), "this is for a field in a file; leave it out");
    }
    return {detail::field_part(std::move(fields), checked)};
  };
  return detail::run_command(command, options, hooks);
}

}  // namespace selfforce::app
