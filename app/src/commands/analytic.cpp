#include <algorithm>

#include <selfforce/analytic/catalogue.hpp>
#include <selfforce/analytic/kerr_modes.hpp>
#include <selfforce/analytic/monopole.hpp>

#include "options/option_row.hpp"
#include "options/settings.hpp"
#include "results/nodes.hpp"
#include "results/report.hpp"
#include "solvers.hpp"

namespace selfforce::app::detail {
namespace {

Node solution_node(const analytic::Solution& solution) {
  return Node::Map{{"name", solution.name},
                   {"l", solution.l},
                   {"sourced", solution.sourced},
                   {"pure_gauge", solution.pure_gauge},
                   {"lorenz_gauge", solution.lorenz_gauge},
                   {"description", solution.description}};
}

Node growth_node(const analytic::Growth& growth) {
  return Node::Map{{"power", growth.power},
                   {"logarithm", growth.logarithm},
                   {"bounded", growth.bounded()},
                   {"decays", growth.decays()}};
}

template <class Real>
Node components_node(const Components<Real>& tensor) {
  Node node;
  for (int c = 0; c < component_count; ++c) node.set(component_names[c], number_node(tensor[c]));
  return node;
}

/// `Orbit` is a CircularOrbit<Real>, or a Geodesic.
template <class Real, class Orbit>
Node tabulation_node(const Options& options, const Orbit& orbit) {
  analytic::TableSettings<Real> settings;
  for (const std::string& r : options.words("radii")) settings.radii.push_back(to_real<Real>(r));
  settings.t = to_real<Real>(options.text("t"));
  settings.theta = to_real<Real>(options.text("theta"));
  settings.phi = to_real<Real>(options.text("phi"));
  const analytic::Tabulation<Real> table = analytic::tabulate(options.text("solution"), orbit, settings);

  Node::List samples;
  for (const analytic::Sample<Real>& sample : table.samples) {
    const Node r = options.has("radii") ? exact_number(options.words("radii").at(samples.size()))
                                        : number_node(sample.r);
    samples.push_back(Node()
                          .set("r", r)
                          .set("h", components_node(sample.h))
                          .set("u", components_node(sample.u))
                          .set("trace", number_node(sample.trace))
                          .set("energy", number_node(sample.charges.energy))
                          .set("angular_momentum", number_node(sample.charges.angular_momentum))
                          .set("field_equation_residual", sample.field_equation_residual)
                          .set("gauge_violation", sample.gauge_violation));
    if (!any_nonzero(options, "a")) samples.back().set("gauge_vector_residual", sample.gauge_vector_residual);
  }
  return Node()
      .set("solution", solution_node(table.solution))
      .set("at_horizon", growth_node(table.at_horizon))
      .set("at_infinity", growth_node(table.at_infinity))
      .set("samples", std::move(samples));
}

/// `shift_of` gives the MonopoleShift of a choice.
template <class Shift>
Node shifts_node(const Shift& shift_of) {
  Node::List shifts;
  for (const std::string& name : row("monopole").choices) {
    const auto shift = shift_of(static_cast<Monopole>(shifts.size()));
    shifts.push_back(
        Node().set("monopole", name).set("H", number_node(shift.H)).set("F_r", number_node(shift.F_r)));
  }
  return shifts;
}

Node catalogue_node(const std::vector<analytic::Solution>& solutions) {
  Node::List list;
  for (const analytic::Solution& solution : solutions) list.push_back(solution_node(solution));
  return Node().set("solutions", std::move(list));
}

Node closed_form_node(const Options& options, const OrbitChoice& choice) {
  if (choice.eccentricity || any_nonzero(options, "a")) {
    const Geodesic orbit = choice.geodesic();
    Node node = options.has("solution") ? tabulation_node<double>(options, orbit)
                                        : catalogue_node(analytic::solutions(orbit));
    if (choice.eccentricity) return node;
    return node.set("monopole_shifts",
                    shifts_node([&](Monopole to) { return analytic::kerr_monopole_shift(orbit, to); }));
  }
  return with_precision(options, [&]<class Real>(std::type_identity<Real>) -> Node {
    const CircularOrbit<Real> orbit(to_real<Real>(choice.size));
    return (options.has("solution") ? tabulation_node<Real>(options, orbit)
                                    : catalogue_node(analytic::solutions()))
        .set("monopole_shifts",
             shifts_node([&](Monopole to) { return analytic::monopole_shift(orbit, to); }));
  });
}

/// The closed forms take a moment, and evaluating them is what checks their settings.
std::vector<Part> prepare_analytic(const Options& options) {
  const OrbitChoice choice = options.has("r0") || options.has("p")
                                 ? chosen_orbit(options)
                                 : OrbitChoice{"7", required(options, "a", "")};
  const Node result = choice.labels().update(closed_form_node(options, choice));
  return {{{}, [result](Executor&, const Stage&) { return result; }}};
}

std::string catalogue_table(const Node& result) {
  std::vector<TextRow> rows{{"solution", "l", "gauge", "what it is"}};
  for (const Node& solution : result["solutions"].as<Node::List>()) {
    rows.push_back({plain_text(solution["name"]), plain_text(solution["l"]),
                    solution["lorenz_gauge"].as<bool>() ? "Lorenz" : "other",
                    plain_text(solution["description"])});
  }
  return "Closed forms; tabulate one with --solution NAME.\n" + text_table(rows);
}

std::string growth_text(const Node& growth, const char* variable) {
  const int power = growth["power"].as<int>();
  const std::string law = fmt::format("{}^{}{}", variable, power,
                                      growth["logarithm"].as<bool>() ? fmt::format(" ln {}", variable) : "");
  if (growth["decays"].as<bool>()) return "decays as " + law;
  return growth["bounded"].as<bool>() ? "tends to a constant" : "diverges as " + law;
}

/// One column for each quantity in double precision; longer numbers need a line each.
std::string sample_table(const Node& result) {
  const auto& samples = result["samples"].as<Node::List>();
  std::vector<Node> shown(samples.size());
  for (const auto& [name, first] : samples.front()["h"].as<Node::Map>()) {
    const auto nonzero = [&, &key = name](const Node& sample) { return sample["h"][key].number() != 0; };
    if (std::none_of(samples.begin(), samples.end(), nonzero)) continue;
    for (std::size_t k = 0; k < samples.size(); ++k) shown[k].set("h_" + name, samples[k]["h"][name]);
  }
  const bool wide = plain_text(result["settings"]["precision"]) == "double";
  std::vector<TextRow> rows{{"r"}};
  for (std::size_t k = 0; k < samples.size(); ++k) {
    for (const char* name : {"trace", "energy", "angular_momentum"}) shown[k].set(name, samples[k][name]);
    const std::string r = plain_text(samples[k]["r"]);
    if (wide) rows.push_back({r});
    for (const auto& [name, value] : shown[k].as<Node::Map>()) {
      if (wide && k == 0) rows.front().push_back(name);
      if (wide) rows.back().push_back(number_text(value, 8));
      if (!wide) rows.push_back({r, name, plain_text(value)});
    }
  }
  if (!wide) rows.front() = {"r", "quantity", "value"};
  return text_table(rows);
}

std::string tabulation_text(const Node& result) {
  const Node &solution = result["solution"], &settings = result["settings"];
  const bool spins = result.find("a") != nullptr && result["a"].number() != 0;
  const auto largest = [&](const char* name) {
    double most = 0;
    for (const Node& sample : result["samples"].as<Node::List>())
      most = std::max(most, sample[name].number());
    return error_text(most);
  };
  std::string text = fmt::format("{} (l = {}): {}.\n", plain_text(solution["name"]),
                                 plain_text(solution["l"]), plain_text(solution["description"]));
  text += fmt::format("{} components at t = {}, theta = {}, phi = {}; G = c = M = 1",
                      spins ? "Boyer-Lindquist" : "Schwarzschild", plain_text(settings["t"]),
                      plain_text(settings["theta"]), plain_text(settings["phi"]));
  if (solution["sourced"].as<bool>())
    text += ", " + mode_text(result) + ", per unit mu" + (result.find("e") ? ", as a mean over t" : "");
  text += ".\nThe charges are those inside the sphere of radius r.\n" + sample_table(result);
  text += "At the horizon, in ingoing coordinates, it " + growth_text(result["at_horizon"], "(1/f)") + ".\n";
  text += "At infinity, in an orthonormal frame, it " + growth_text(result["at_infinity"], "r") + ".\n";
  text += fmt::format("Largest residuals: field equations {}, Lorenz gauge {}",
                      largest("field_equation_residual"), largest("gauge_violation"));
  if (solution["pure_gauge"].as<bool>() && !spins)
    text += ", gauge vector " + largest("gauge_vector_residual");
  return text + ".\n";
}

std::string shift_table(const Node& result) {
  if (!result.find("monopole_shifts")) return "";
  std::vector<TextRow> rows{{"monopole", "H [mu/M]", "F_r [(mu/M)^2]"}};
  for (const Node& shift : result["monopole_shifts"].as<Node::List>()) {
    rows.push_back({plain_text(shift["monopole"]), plain_text(shift["H"]), plain_text(shift["F_r"])});
  }
  return "\nWhat each choice of monopole adds to Berndtson's, at " + mode_text(result) + ":\n" +
         text_table(rows);
}

std::string analytic_report(const Node& result) {
  return (result.find("solution") ? tabulation_text(result) : catalogue_table(result)) + shift_table(result);
}

Node::List analytic_rows(const Node& result) {
  return result[result.find("samples") ? "samples" : "solutions"].as<Node::List>();
}

}  // namespace

Command analytic_command() {
  return {{"analytic",
           "list the closed forms for l < 2, or tabulate one with its charges and regularity",
           {"--solution berndtson --r0 7", "", "--solution psi1 --radii 3 10 --precision 50"}},
          prepare_analytic,
          analytic_report,
          analytic_rows};
}

}  // namespace selfforce::app::detail
