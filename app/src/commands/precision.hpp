#pragma once

#include <type_traits>

#include <selfforce/app/options.hpp>
#include <selfforce/background/precision.hpp>

namespace selfforce::app::detail {

/// Calls `body` with a std::type_identity of the number type that the option `precision` names.
template <class Body>
auto with_precision(const Options& options, const Body& body) {
  const std::string precision = options.text("precision");
  if (precision == "quad") return body(std::type_identity<Quad>());
  if (precision == "50") return body(std::type_identity<Digits50>());
  return body(std::type_identity<double>());
}

}  // namespace selfforce::app::detail
