#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <numeric>
#include <utility>
#include <vector>

namespace selfforce::solver2d::detail {

/// A function on an orbit: its values at equal steps of the anomaly, or one value if it is constant.
class Periodic {
 public:
  Periodic(double constant = 0) : values_{constant} {}  // NOLINT(google-explicit-constructor)
  explicit Periodic(std::vector<double> values) : values_(std::move(values)) {}

  bool is_constant() const { return values_.size() == 1; }
  /// The sum of its values times one weight for each phase. The weights of a constant must add up to 1.
  double weighted(const double* weights) const {
    return is_constant() ? values_[0] : std::inner_product(values_.begin(), values_.end(), weights, 0.0);
  }

  bool operator==(double constant) const {
    return std::all_of(values_.begin(), values_.end(), [=](double value) { return value == constant; });
  }
  Periodic& operator+=(const Periodic& other) { return combine(other, std::plus<>()); }

  friend Periodic operator+(Periodic a, const Periodic& b) { return std::move(a += b); }
  friend Periodic operator-(Periodic a, const Periodic& b) { return std::move(a.combine(b, std::minus<>())); }
  friend Periodic operator*(Periodic a, const Periodic& b) {
    return std::move(a.combine(b, std::multiplies<>()));
  }
  friend Periodic operator/(Periodic a, const Periodic& b) {
    return std::move(a.combine(b, std::divides<>()));
  }

 private:
  template <class Operation>
  Periodic& combine(const Periodic& other, Operation operation) {
    if (other.is_constant()) {
      const double constant = other.values_[0];
      for (double& value : values_) value = operation(value, constant);
      return *this;
    }
    if (is_constant()) values_.assign(other.values_.size(), double(values_[0]));
    std::transform(values_.begin(), values_.end(), other.values_.begin(), values_.begin(), operation);
    return *this;
  }

  std::vector<double> values_;
};

}  // namespace selfforce::solver2d::detail
