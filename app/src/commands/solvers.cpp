#include "solvers.hpp"

#include <selfforce/solver1d/solver.hpp>
#include <selfforce/solver2d/solver.hpp>

#include "options/settings.hpp"
#include "results/nodes.hpp"
#include "results/report.hpp"

namespace selfforce::app::detail {
namespace {

template <class Real>
Node fields_node(const solver1d::Fields<Real>& fields) {
  Node::List list;
  for (const auto& field : fields)
    list.push_back(Node().set("i", int(list.size()) + 1).update(complex_node(field)));
  return list;
}

template <class Real>
Node lm_mode_node(const solver1d::Mode<Real>& mode, const std::vector<double>& radii) {
  Node node = Node().set("fields", fields_node(mode.fields));
  Node::List elsewhere;
  for (std::size_t k = 0; k < mode.fields_at_radii.size(); ++k) {
    elsewhere.push_back(Node().set("r", radii.at(k)).set("fields", fields_node(mode.fields_at_radii[k])));
  }
  if (!elsewhere.empty()) node.set("fields_at_radii", std::move(elsewhere));
  double largest = 0, error = 0;
  for (const auto& field : mode.fields) {
    largest = std::max(largest, std::hypot(static_cast<double>(field.re), static_cast<double>(field.im)));
    error = std::max(error, field.error);
  }
  return node.update(evolution_node(mode, error / largest));
}

/// A part whose result has the entries of `labels`, and then those of `solve`.
Part labelled(const Node& labels, const Cost& cost, const std::function<Node(Executor&)>& solve) {
  return {cost, [=](Executor& executor, const Stage&) { return Node(labels).update(solve(executor)); }};
}

/// The total, or one lm-mode. `Orbit` is a Geodesic, or a CircularOrbit in any precision.
template <class Orbit>
Part part_1d(const Node& labels, const Orbit& orbit, const solver1d::Settings& settings,
             std::optional<solver1d::ModeIndex> mode) {
  return labelled(labels, solver1d::plan(orbit, settings, mode), [=](Executor& executor) {
    if (!mode) return self_force_node(solver1d::compute(orbit, settings, executor), "l");
    return lm_mode_node(solver1d::evolve(orbit, mode->l, mode->m, settings, executor), settings.radii);
  });
}

Part part_1d(const Node& labels, const Options& options, const OrbitChoice& orbit,
             std::optional<solver1d::ModeIndex> mode) {
  if (orbit.eccentricity) return part_1d(labels, orbit.geodesic(), settings_1d(options), mode);
  return with_precision(options, [&]<class Real>(std::type_identity<Real>) {
    return part_1d(labels, CircularOrbit<Real>(to_real<Real>(orbit.size)), settings_1d(options), mode);
  });
}

/// The total, or one m-mode.
Part part_2d(const Node& labels, const Options& options, const Geodesic& orbit, std::optional<int> m) {
  const solver2d::Settings settings = settings_2d(options);
  Part part = labelled(labels, solver2d::plan(orbit, settings, m), [=](Executor& executor) {
    if (!m) return self_force_node(solver2d::compute(orbit, settings, executor), "m");
    const solver2d::Mode mode = solver2d::evolve(orbit, *m, settings, executor);
    return evolution_node(mode, error_reached(mode));
  });
  part.method = method_on(options);
  return part;
}

Node radiation_node(const solver1d::teukolsky::Radiation& x) {
  return Node::Map{{"F_t", quantity_node(x.F_t)},
                   {"flux_infinity", quantity_node(x.flux_infinity)},
                   {"flux_horizon", quantity_node(x.flux_horizon)}};
}

Node teukolsky_node(const solver1d::teukolsky::Result& total) {
  Node::List modes;
  for (const auto& mode : total.modes) modes.push_back(Node().set("m", mode.m).update(radiation_node(mode)));
  const double reached = relative_error(total);
  return radiation_node(total)
      .set("redshift", quantity_node(total.redshift))
      .update(strain_node(total.strain))
      .set("lmax", total.lmax)
      .set("relative_error", reached)
      .update(tolerance_node(total.tolerance_met, total.tolerance_applied, reached, total.notes))
      .set("modes", std::move(modes));
}

Part part_teukolsky(const Node& labels, const Options& options, const Geodesic& orbit) {
  const solver1d::teukolsky::Settings settings = settings_teukolsky(options);
  return labelled(labels, solver1d::teukolsky::plan(orbit, settings), [=](Executor& executor) {
    return teukolsky_node(solver1d::teukolsky::compute(orbit, settings, executor));
  });
}

}  // namespace

ModeChoice::ModeChoice(const Options& options) : orbit(chosen_orbit(options)) {
  if (options.text("solver") == "teukolsky") {
    throw InvalidSetting(
        "solver", "teukolsky",
        "this solver is for compute, whose result lists its modes; here give --solver 2d, or "
        "without spin --solver 1d");
  }
  m = std::stoi(required(options, "m", "2"));
  if (options.text("solver") == "1d") {
    l = std::stoi(required(options, "l", "2"));
  } else if (options.has("l")) {
    throw InvalidSetting("l", options.text("l"), "a mode of the 2+1D solver has no l; leave out l or solver");
  }
}

Node ModeChoice::labels() const {
  Node node = orbit.labels().set("solver", l ? "1d" : "2d");
  if (l) node.set("l", *l);
  return node.set("m", m);
}

Part total_part(const Options& options, const OrbitChoice& orbit) {
  const std::string solver = options.text("solver");
  const Node labels = orbit.labels().set("solver", solver);
  if (solver == "teukolsky") return part_teukolsky(labels, options, orbit.geodesic());
  return solver == "1d" ? part_1d(labels, options, orbit, {})
                        : part_2d(labels, options, orbit.geodesic(), {});
}

Part mode_part(const Options& options) {
  const ModeChoice mode(options);
  if (!mode.l) return part_2d(mode.labels(), options, mode.orbit.geodesic(), mode.m);
  return part_1d(mode.labels(), options, mode.orbit, solver1d::ModeIndex{*mode.l, mode.m});
}

std::string method_on(const Options& options) { return method_name(method_of(settings_2d(options))); }

Node label_columns(const Node& part, const Node& settings) {
  const Node* spin = settings.find("a");
  const bool spinless = spin == nullptr || plain_text(*spin) == "0";
  Node columns;
  for (const std::string name : {"r0", "a", "p", "e", "l", "m"}) {
    if (const Node* label = part.find(name); label && !(name == "a" && spinless)) columns.set(name, *label);
  }
  return columns;
}

std::string observables_heading(const Node& result) {
  return std::string(result.find("l")
                         ? "Share of the retarded field, not regularised (F_r is the mean of both sides)"
                         : "On the worldline") +
         (result["m"].number() == 0 ? "" : ", with +m and -m added");
}

}  // namespace selfforce::app::detail
