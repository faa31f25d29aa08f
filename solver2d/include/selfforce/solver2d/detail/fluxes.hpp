#pragma once

#include <vector>

#include <selfforce/solver2d/detail/system.hpp>

namespace selfforce::solver2d::detail {

/// The energy fluxes of a steady m-mode on a standard mesh, with +m and -m added.
class FluxMeter {
 public:
  explicit FluxMeter(const System& system);

  double at_infinity(const State& state) const;
  double at_horizon(const State& state) const;

 private:
  const System& system_;
  std::vector<double> quadrature_;
};

}  // namespace selfforce::solver2d::detail
