#pragma once

#include <selfforce/analytic/catalogue.hpp>

namespace selfforce::analytic {

/// solutions() and tabulate() for an orbit with a spin.
std::vector<Solution> kerr_solutions();
Tabulation<double> kerr_table(std::string_view name, const Geodesic& orbit, TableSettings<double> settings);

}  // namespace selfforce::analytic
