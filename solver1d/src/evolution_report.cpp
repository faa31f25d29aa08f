#include <algorithm>
#include <cmath>
#include <limits>
#include <sstream>

#include <selfforce/background/errors.hpp>

#include "evolution.hpp"

namespace selfforce::solver1d::detail {

Run summary(const Evolution& evolution, const Record& record) {
  Run run{evolution.degree};
  run.diagnostics = {{"tmax", evolution.tmax()}, {"time_step", evolution.step}};
  for (const auto& [name, column] : record) {
    const std::size_t slash = name.find('/');
    if (slash != std::string::npos) run.tables[name.substr(0, slash)][name.substr(slash + 1)] = column;
  }
  return run;
}

void reflect_tables(Run& run, int m) {
  // hbar_(l,-m) = (-1)^m conj(hbar_lm).
  const std::string negated = m % 2 == 0 ? "_im" : "_re";
  for (auto& [table_name, table] : run.tables) {
    for (auto& [name, column] : table) {
      if (!name.ends_with(negated)) continue;
      for (double& entry : column) entry = -entry;
    }
  }
}

std::string describe(const Evolution& evolution) {
  std::ostringstream text;
  text << "degree=" << evolution.degree << " t=" << evolution.steps << "x" << to_text(evolution.step)
       << " taper=" << evolution.taper;
  if (evolution.rule == Rule::backward_euler) text << " euler";
  if (evolution.vacuum) text << " vacuum";
  if (!evolution.damp_zero_modes) text << " growing";
  if (!evolution.damp_constraints) text << " undamped";
  if (evolution.field_history) text << " fields";
  if (evolution.radial_table) text << " slice";
  return text.str();
}

double error_per_change(const Evolution& evolution, int coarser_degree) {
  // A vacuum run is limited by its time step, whose error goes as degree^-4.
  if (evolution.vacuum)
    return std::max(1.0, 2 / (std::pow(double(evolution.degree) / coarser_degree, 4) - 1));
  // With each degree the error of a steady field falls by a factor of about 15 on the edges of elements, and
  // 4 within them. It does not fall evenly, so the credit taken is less, and none beyond two degrees.
  const double gain = evolution.radii.empty() ? 4 : 1.5;
  return 1 / (std::pow(gain, std::min(evolution.degree - coarser_degree, 2)) - 1);
}

double round_off(const Evolution& evolution, double r0) {
  // The even dipole is driven close to its double zero mode, which magnifies any error by 1/Omega^2.
  const bool resonant = evolution.sector.l == 1 && evolution.sector.parity == Parity::even;
  const double growth = (evolution.sector.l < 2 ? 40 : 4) + (resonant ? r0 * r0 * r0 / 10 : 0);
  return growth * evolution.degree * evolution.degree * std::numeric_limits<double>::epsilon();
}

}  // namespace selfforce::solver1d::detail
