#include <selfforce/crosscheck/convergence.hpp>

#include "options/settings.hpp"
#include "results/nodes.hpp"
#include "results/report.hpp"
#include "solvers.hpp"

namespace selfforce::app::detail {
namespace {

constexpr std::array studied{"H", "F_t", "F_r"};

/// A quantity without an order is left out.
Node orders_node(const crosscheck::Orders& orders) {
  Node node = Node::Map{};
  if (orders.H) node.set("H", *orders.H);
  if (orders.F_t) node.set("F_t", *orders.F_t);
  if (orders.F_r) node.set("F_r", *orders.F_r);
  return node;
}

Node study_node(const ModeChoice& mode, const crosscheck::Convergence& study, bool tolerance_given) {
  Node::List runs = runs_node(study.runs).as<Node::List>();
  for (std::size_t k = 0; k < runs.size(); ++k) runs[k].set("order", orders_node(study.orders[k]));
  return mode.labels()
      .set("runs", std::move(runs))
      .update(observables_node(study))
      .update(along_orbit_node(study.along_orbit))
      .set("order", orders_node(study.orders.back()))
      .set("model", study.model)
      // A study always fixes its resolutions.
      .update(tolerance_node(study.tolerance_met, tolerance_given, error_reached(study), study.notes));
}

std::vector<Part> prepare_converge(const Options& options) {
  const ModeChoice mode(options);
  const Geodesic orbit = mode.orbit.geodesic();
  // `indices` are l and m for the 1+1D solver, and m alone for the 2+1D one.
  const auto study = [&](const auto& settings, auto... indices) -> Part {
    return {crosscheck::plan_convergence(orbit, indices..., settings), [=](Executor& executor, const Stage&) {
              return study_node(mode, crosscheck::converge(orbit, indices..., settings, executor),
                                settings.tolerance.has_value());
            }};
  };
  if (mode.l) return {study(settings_1d(options), *mode.l, mode.m)};
  Part part = study(settings_2d(options), mode.m);
  part.method = method_on(options);
  return {part};
}

std::string converge_report(const Node& result) {
  std::vector<TextRow> rows{{"n", "H", "order", "F_t", "order", "F_r", "order"}};
  for (const Node& run : result["runs"].as<Node::List>()) {
    TextRow row{plain_text(run["resolution"])};
    for (const char* name : studied) {
      const Node* order = run["order"].find(name);
      row.insert(row.end(),
                 {number_text(run[name], 12), order ? fmt::format("{:.2f}", order->number()) : ""});
    }
    rows.push_back(std::move(row));
  }
  return fmt::format(
      "{}: {}.\n{}{}\n{}.\nAn order comes from its run and the two before.\n{}\nThe limit, by {}:\n{}{}",
      mode_text(result), method_text(result), units_line, monopole_line(result), observables_heading(result),
      text_table(rows), plain_text(result["model"]), quantity_tables(result), note_lines(result));
}

Node::List converge_rows(const Node& result) {
  Node::List rows;
  for (const Node& run : result["runs"].as<Node::List>()) {
    Node row = Node().set("resolution", run["resolution"]);
    for (const char* name : studied) row.set(name, run[name]);
    rows.push_back(std::move(row));
  }
  return rows;
}

}  // namespace

Command converge_command() {
  return {{"converge",
           "one mode at several resolutions: the measured order and the extrapolated value",
           {"--r0 7 --m 2", "--r0 7 --l 2 --m 2", "--r0 7 --m 3 --scheme paper --resolutions 4 6 8 10 12"}},
          prepare_converge,
          converge_report,
          converge_rows};
}

}  // namespace selfforce::app::detail
