#pragma once

#include <optional>
#include <string>
#include <type_traits>

#include <selfforce/background/precision.hpp>

#include "options/orbits.hpp"
#include "running/command.hpp"

namespace selfforce::app::detail {

/// Calls `body` with a std::type_identity of the number type that the option `precision` names.
template <class Body>
auto with_precision(const Options& options, const Body& body) {
  const std::string precision = options.text("precision");
  if (precision == "quad") return body(std::type_identity<Quad>());
  if (precision == "50") return body(std::type_identity<Digits50>());
  return body(std::type_identity<double>());
}

/// The mode that `evolve` or `converge` is asked for. It has an l exactly if the solver is the 1+1D one.
struct ModeChoice {
  OrbitChoice orbit;
  int m = 0;
  std::optional<int> l{};

  explicit ModeChoice(const Options& options);
  /// The orbit's entries of the result, and solver, l and m.
  Node labels() const;
};

/// The self-force on one orbit, and a single mode, from the solver that the options name.
Part total_part(const Options& options, const OrbitChoice& orbit);
Part mode_part(const Options& options);

/// How the 2+1D solver would reach late times on this orbit, for Part::method.
std::string method_on(const Options& options);

/// The first columns of a CSV row: the orbit and the mode of `part`. A run without spin has no column for it.
Node label_columns(const Node& part, const Node& settings);
/// What the H, force and fluxes of a single mode are.
std::string observables_heading(const Node& result);

}  // namespace selfforce::app::detail
