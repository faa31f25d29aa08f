#include <selfforce/app/field.hpp>

#include <algorithm>
#include <cmath>

#include "formats/field_columns.hpp"
#include "options/option_row.hpp"
#include "options/settings.hpp"
#include "results/nodes.hpp"
#include "results/report.hpp"
#include "solvers.hpp"
#include "text/bad_input.hpp"

namespace selfforce::app {
namespace detail {
namespace {

constexpr std::size_t most_grid_points = 1'000'000, most_printed_points = 20;
/// What one sample takes as a tree, and as a row of the table; a grid of 100,000 points took 810 MB.
constexpr double tree_bytes_per_point = 9000, table_bytes_per_point = 256;

/// The arguments of solver2d::field().
struct FieldRequest {
  OrbitChoice choice;
  Geodesic orbit;
  int m;
  solver2d::Part part{};
  solver2d::Settings settings;

  explicit FieldRequest(const Options& options)
      : choice(chosen_orbit(options)),
        orbit(choice.geodesic()),
        m(std::stoi(required(options, "m", "2"))),
        settings(settings_2d(options)) {
    assign(part, options.words("part"), row("part").choices);
  }
  bool is_solved() const { return part == solver2d::Part::retarded || part == solver2d::Part::residual; }
};

/// Every angle on the first sphere, then on the second, and so on.
std::vector<solver2d::Point> grid_points(const Options& options) {
  if (!options.has("radii")) required(options, "radii", "5 9");
  if (!options.has("angles")) required(options, "angles", "0.5 1 1.5");
  const Words radii = options.words("radii"), angles = options.words("angles");
  if (radii.size() * angles.size() > most_grid_points) {
    throw BadInput("radii",
                   fmt::format("{} radii times {} angles are past the limit of {} points; split the grid",
                               radii.size(), angles.size(), most_grid_points));
  }
  std::vector<solver2d::Point> points;
  for (const std::string& r : radii) {
    for (const std::string& theta : angles) points.push_back({to_double(r), to_double(theta)});
  }
  return points;
}

Node columns_node(const solver2d::Field& field) {
  Node columns;
  const auto add = [&](const std::string& name,
                       const std::function<double(const solver2d::FieldSample&)>& value) {
    Node::Array column;
    for (const solver2d::FieldSample& sample : field.samples) column.push_back(value(sample));
    columns.set(name, std::move(column));
  };
  add("r", [](const auto& sample) { return sample.at.r; });
  add("theta", [](const auto& sample) { return sample.at.theta; });
  for (int c = 0; c < component_count; ++c) {
    const std::string name(component_names[c]);
    add(name + "_re", [c](const auto& sample) { return sample.value[c].real(); });
    add(name + "_im", [c](const auto& sample) { return sample.value[c].imag(); });
    add(name + "_error", [c](const auto& sample) { return sample.error[c]; });
  }
  return columns;
}

/// The largest error over the largest value. Points with no value count for neither.
double field_relative_error(const solver2d::Field& field) {
  double error = 0, largest = 0;
  for (const solver2d::FieldSample& sample : field.samples) {
    for (int c = 0; c < component_count; ++c) {
      error = std::fmax(error, sample.error[c]);
      largest = std::fmax(largest, std::abs(sample.value[c]));
    }
  }
  return error / largest;
}

Node field_node(const FieldRequest& request, const solver2d::Field& field, bool with_samples) {
  Node node =
      request.choice.labels().set("m", request.m).set("part", row("part").choices.at(int(request.part)));
  if (request.is_solved()) node.set("method", method_name(method_of(request.settings)));
  const double reached = field_relative_error(field);
  // A closed form needs no note that it held no tolerance.
  node.set("relative_error", reached)
      .update(tolerance_node(field.tolerance_met, field.tolerance_applied || !request.is_solved(), reached,
                             field.notes))
      .set("tolerance_applied", field.tolerance_applied);
  Node columns = columns_node(field);
  if (with_samples) node.set("samples", samples_from_columns(columns));
  node.set("tables", Node().set("field", std::move(columns)));
  return node;
}

Part field_at_points(const FieldRequest& request, const std::vector<solver2d::Point>& points,
                     bool with_samples) {
  Cost cost = solver2d::plan(request.orbit, request.m, request.part, points, request.settings);
  cost.disk_bytes += table_bytes_per_point * double(points.size());
  const auto work = [=](Executor& executor, const Stage&) {
    const auto field =
        solver2d::field(request.orbit, request.m, request.part, points, request.settings, executor);
    return field_node(request, field, with_samples);
  };
  return {cost, work, with_samples ? tree_bytes_per_point * double(points.size()) : 0};
}

std::vector<Part> prepare_field(const Options& options) {
  const FieldRequest request(options);
  return {field_at_points(request, grid_points(options), true)};
}

Node::List field_sample_rows(const Node& result) {
  const Node* samples = result.find("samples");
  return samples ? samples->as<Node::List>() : samples_from_columns(result["tables"]["field"]);
}

std::string point_table(const Node::List& samples) {
  std::vector<TextRow> rows{{"r", "theta", "component", "real part", "imaginary part", "error"}};
  for (std::size_t k = 0; k < std::min(samples.size(), most_printed_points); ++k) {
    for (const std::string_view name : component_names) {
      const Node& z = samples[k][name];
      rows.push_back({plain_text(samples[k]["r"]), plain_text(samples[k]["theta"]), std::string(name),
                      number_text(z["re"], z["error"]), number_text(z["im"], z["error"]),
                      error_text(z["error"])});
    }
  }
  if (samples.size() <= most_printed_points) return text_table(rows);
  return text_table(rows) +
         fmt::format("These are the first {} of {} points. The JSON, CSV and HDF5 forms have them all.\n",
                     most_printed_points, samples.size());
}

std::string field_report(const Node& result) {
  const std::string part = plain_text(result["part"]);
  const bool solved = result.find("method") != nullptr;
  return fmt::format(
             "{}: the {}, {}.\n{}{}In the variables u_ab of Dolan & Barack, at t = 0 and per unit mu; "
             "relative error {}.\n\n",
             mode_text(result),
             solved             ? part + " field"
             : part == "source" ? "effective source"
                                : part,
             solved ? "from a 2+1D " + method_words(result["method"]) : "in closed form", units_line,
             solved && result["m"].number() == 0 ? monopole_line(result) : "",
             error_text(result["relative_error"])) +
         point_table(field_sample_rows(result)) + note_lines(result);
}

}  // namespace

Command field_command() {
  return {{"field",
           "an m-mode's retarded or residual field, puncture or source, at your own points",
           {"--r0 7 --m 2 --radii 5 9 --angles 0.5 1 1.5 --csv field.csv",
            "--r0 7 --m 2 --part source --scheme paper --radii 7.5 --angles 1.4"}},
          prepare_field,
          field_report,
          field_sample_rows};
}

}  // namespace detail

Node field_at(const std::vector<solver2d::Point>& points, const Options& options, const Hooks& hooks) {
  using namespace detail;
  Command command = field_command();
  command.prepare = [&](const Options& checked) -> std::vector<Part> {
    for (const char* name : {"radii", "angles", "output", "csv"}) {
      if (checked.text(name) == row(name).fallback) continue;
      throw InvalidSetting(name, checked.text(name),
                           "this is for a grid of radii and angles, not a list of points; leave it out");
    }
    return {field_at_points(FieldRequest(checked), points, false)};
  };
  return run_command(command, options, hooks);
}

}  // namespace selfforce::app
