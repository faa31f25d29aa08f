#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace selfforce::app {

/// A number that has more digits than a double holds.
struct Decimal {
  std::string digits;  ///< a valid JSON number
  double nearest() const;
};

/// A tree of values and arrays. Every result is one, and JSON, text, CSV and HDF5 are all rendered from it.
class Node {
 public:
  using Array = std::vector<double>;
  using List = std::vector<Node>;
  using Map = std::vector<std::pair<std::string, Node>>;  ///< in the order of insertion
  using Value = std::variant<Map, List, Array, bool, int, double, Decimal, std::string>;

  /// An empty map.
  Node();
  // Implicit, so that a tree can be written as nested braces.
  // NOLINTBEGIN(google-explicit-constructor)
  Node(Map map);
  Node(List list);
  Node(Array array);
  Node(bool flag);
  Node(int integer);
  Node(double real);
  Node(Decimal decimal);
  Node(std::string text);
  Node(const char* text);
  Node(const std::vector<std::string>& texts);
  // NOLINTEND(google-explicit-constructor)
  // Out of line, which halves the time to compile the code that builds trees.
  Node(const Node& other);
  Node(Node&& other) noexcept;
  Node& operator=(const Node& other);
  Node& operator=(Node&& other) noexcept;
  ~Node();

  const Value& value() const { return value_; }
  template <class T>
  bool is() const {
    return std::holds_alternative<T>(value_);
  }
  template <class T>
  const T& as() const {
    return std::get<T>(value_);
  }
  /// An int, a double or a Decimal, as a double.
  double number() const;

  /// The entry `key` of a map, or null.
  const Node* find(std::string_view key) const;
  /// The entry `key` of a map. Throws std::out_of_range if there is none.
  const Node& operator[](std::string_view key) const;
  /// Adds an entry to a map, or replaces it.
  Node& set(std::string_view key, Node entry);
  /// Sets every entry of the map `other`.
  Node& update(Node other);

 private:
  Value value_;
};

}  // namespace selfforce::app
