#pragma once

#include <algorithm>
#include <cctype>
#include <cmath>
#include <string>
#include <string_view>
#include <vector>

#include <selfforce/analytic/catalogue.hpp>
#include <selfforce/analytic/covariant.hpp>
#include <selfforce/background/errors.hpp>

// What the catalogues of Schwarzschild and of Kerr share. An Entry is anything with a `solution`.

namespace selfforce::analytic {

template <class Entry>
const Entry& find_entry(const std::vector<Entry>& entries, std::string_view name) {
  const auto same_letter = [](unsigned char a, unsigned char b) {
    return std::tolower(a) == std::tolower(b);
  };
  std::string names;
  for (const Entry& entry : entries) {
    const std::string& own = entry.solution.name;
    if (std::equal(own.begin(), own.end(), name.begin(), name.end(), same_letter)) return entry;
    names += (names.empty() ? "" : ", ") + own;
  }
  throw InvalidSetting("solution", std::string(name), "choose one of " + names);
}

template <class Entry>
std::vector<Solution> solutions_of(const std::vector<Entry>& entries) {
  std::vector<Solution> list;
  for (const Entry& entry : entries) list.push_back(entry.solution);
  return list;
}

template <class Real>
Components<Real> values_of(const Components<Jet<Real>>& jets) {
  Components<Real> plain;
  for (int c = 0; c < component_count; ++c) plain[c] = jets[c].value;
  return plain;
}

template <class Real, std::size_t n>
Real largest_of(const std::array<Real, n>& components) {
  using std::abs;
  Real size = 0;
  for (const Real& entry : components) size = std::max<Real>(size, abs(entry));
  return size;
}

/// Refuses a time or an angle at which the digits would not hold.
inline void check_time_and_angles(double t, double theta, double phi) {
  if (!(std::abs(t) <= 1e12)) throw InvalidSetting("t", t, "choose a time with |t| <= 1e12");
  if (!(theta >= 1e-6 && theta <= pi<double>() - 1e-6))
    throw InvalidSetting("theta", theta, "choose an angle between 0 and pi, at least 1e-6 from the poles");
  if (!(std::abs(phi) <= 1e12)) throw InvalidSetting("phi", phi, "choose an angle with |phi| <= 1e12");
}

/// The growth of something that gains the factor `gain` from z to z^2, between which a logarithm doubles.
inline Growth growth_from(double z, double gain) {
  const double decades = std::log10(gain), per_power = std::log10(z);
  const int power = static_cast<int>(std::lround(decades / per_power));
  return {power, decades - per_power * power > 0.1};
}

}  // namespace selfforce::analytic
