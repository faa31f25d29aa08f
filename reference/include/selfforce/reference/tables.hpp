#pragma once

#include <complex>
#include <map>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

// The CSV files of reference/, compiled in. They are for checks: no solver may link this library.

namespace selfforce::reference {

/// One line of a table. Asking for a column that it lacks throws std::out_of_range.
class Row {
 public:
  explicit Row(std::map<std::string, std::string> cells) : cells_(std::move(cells)) {}

  const std::string& text(const std::string& column) const;
  double operator[](const std::string& column) const;
  int integer(const std::string& column) const { return static_cast<int>((*this)[column]); }
  /// The columns <name>_re and <name>_im.
  std::complex<double> complex(const std::string& name) const {
    return {(*this)[name + "_re"], (*this)[name + "_im"]};
  }
  /// A number with all its digits, for the multiprecision types.
  template <class Real>
  Real as(const std::string& column) const {
    if constexpr (std::is_floating_point_v<Real>) {
      return (*this)[column];
    } else {
      return Real(text(column));
    }
  }

 private:
  std::map<std::string, std::string> cells_;
};

/// The rows of reference/<name>.csv whose numeric columns have the given values, such as
/// table("lm_fields", {{"r0", 7}, {"l", 2}}). Throws std::out_of_range if there are none, so that a loop over
/// them cannot pass by checking nothing.
std::vector<Row> table(const std::string& name,
                       const std::vector<std::pair<std::string, double>>& where = {});

}  // namespace selfforce::reference
