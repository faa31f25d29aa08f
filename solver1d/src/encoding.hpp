#pragma once

#include <bit>
#include <complex>
#include <cstdint>
#include <limits>
#include <vector>

// Complex numbers of any precision as the plain doubles of a Record, with no digit lost.

namespace selfforce::solver1d::detail {

/// A number is stored as a sum of this many doubles.
template <class Real>
inline constexpr int doubles_per_number = (std::numeric_limits<Real>::digits + 52) / 53;

template <class Real, class Stored = Real>
void encode(const std::vector<std::complex<Real>>& numbers, std::vector<double>& to) {
  for (const std::complex<Real>& z : numbers) {
    for (Real rest : {z.real(), z.imag()}) {
      for (int k = 0; k < doubles_per_number<Stored>; ++k) {
        to.push_back(static_cast<double>(rest));
        rest -= to.back();
      }
    }
  }
}

template <class Real>
std::vector<std::complex<Real>> decode(const std::vector<double>& doubles) {
  constexpr std::size_t count = doubles_per_number<Real>;
  const auto number = [&](std::size_t first) {
    Real sum = 0;
    for (std::size_t k = count; k-- > 0;) sum += doubles[first + k];
    return sum;
  };
  std::vector<std::complex<Real>> numbers;
  for (std::size_t k = 0; k + 2 * count <= doubles.size(); k += 2 * count) {
    numbers.emplace_back(number(k), number(k + count));
  }
  return numbers;
}

/// A short name for a list of numbers, the same on every machine: the 64-bit FNV-1a hash of their bits.
inline std::uint64_t fingerprint(const std::vector<double>& numbers) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const double x : numbers) {
    for (int shift = 0; shift < 64; shift += 8) {
      hash = (hash ^ (std::bit_cast<std::uint64_t>(x) >> shift & 0xff)) * 0x100000001b3;
    }
  }
  return hash;
}

}  // namespace selfforce::solver1d::detail
