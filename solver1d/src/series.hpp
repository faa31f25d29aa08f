#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <optional>
#include <vector>

#include "equations.hpp"
#include "solution.hpp"

namespace selfforce::solver1d::detail {

/// Several solutions at one point. Field i of solution j is entry i * count + j.
template <class Real>
struct Germ {
  std::vector<std::complex<Real>> w, dx;
};

/// When a series counts as summed.
struct SeriesLimits {
  double accuracy = 0;      ///< the terms have fallen below this fraction of the sum
  double cancellation = 0;  ///< no term was larger than this multiple of the sum
};

/// The equations of one sector at one frequency, solved by power series. It carries as many solutions as
/// there are fields. Field i is divided by scale(i), which makes all of them about the same size at large l.
template <class Real>
class SeriesSolver {
  using Complex = std::complex<Real>;

 public:
  SeriesSolver(const Sector& sector, const std::vector<Expression>& equations, const Complex& s)
      : fields_(sector.fields()), n_(fields_.size()), l_(sector.l), couplings_(n_ * n_) {
    for (std::size_t row = 0; row < n_; ++row) {
      for (const auto& [term, coefficient] : equations[row].terms()) {
        const std::size_t column = std::find(fields_.begin(), fields_.end(), term.field) - fields_.begin();
        Polynomial& polynomial = couplings_[row * n_ + column].at(term.derivatives);
        polynomial.resize(std::max<std::size_t>(polynomial.size(), term.x_power + 1));
        polynomial[term.x_power] += Real(coefficient * scale(column) / scale(row)) * power(s, term.s_power);
      }
    }
  }

  const std::vector<int>& fields() const { return fields_; }

  /// About l for each angular derivative in the harmonic; a power of two, so that scaling is exact.
  double scale(std::size_t i) const {
    constexpr Multipole<int> angular_derivatives{0, 0, 0, 1, 1, 0, 2, 1, 1, 2};
    return std::ldexp(1.0, angular_derivatives.at(fields_[i]) * std::ilogb(l_ + 1));
  }

  /// Carries `start` from x to x + h, or gives nothing if the step is too long for the limits.
  ///
  /// At x = 0 and x = 1 the equations are singular, and start.w alone determines the regular solutions.
  /// At x = 0 the series is only asymptotic.
  std::optional<Germ<Real>> step(const Germ<Real>& start, const Real& x, const Real& h,
                                 const SeriesLimits& limits) const {
    const int given = x == 0 || x == 1 ? 1 : 2;
    const Recurrence recurrence = expand(x, h, given);
    const std::size_t size = n_ * n_;
    const int most_terms = 40 + l_ + static_cast<int>(-4 * std::log(limits.accuracy));

    // u holds the coefficients of the powers of t = (x' - x)/h, one after another.
    std::vector<Complex> u = start.w;
    u.reserve(size * (most_terms + 1));
    Germ<Real> sum{start.w, std::vector<Complex>(size)};
    double largest_term = largest(u.data());
    for (int k = 1, negligible = 0; negligible < 3; ++k) {
      if (k > most_terms) return std::nullopt;
      u.resize(size * (k + 1));
      Complex* const next = &u[size * k];
      if (k < given) {
        for (std::size_t i = 0; i < size; ++i) next[i] = h * start.dx[i];
      } else {
        advance(recurrence, k, next);
      }
      const Real order = k;
      for (std::size_t i = 0; i < size; ++i) {
        sum.w[i] += next[i];
        sum.dx[i] += order * next[i];
      }
      const double term = largest(next);
      if (!std::isfinite(term)) return std::nullopt;
      largest_term = std::max(largest_term, term);
      // The derivative has a further factor k. Comparing with the largest term first saves finding the sum's
      // size.
      const bool small =
          k * term <= limits.accuracy * largest_term && k * term <= limits.accuracy * largest(sum.w.data());
      negligible = small ? negligible + 1 : 0;
    }
    if (largest_term > limits.cancellation * largest(sum.w.data())) return std::nullopt;
    const Real inverse_h = 1 / h;
    for (Complex& slope : sum.dx) slope *= inverse_h;
    return sum;
  }

 private:
  using Polynomial = std::vector<Complex>;

  /// One term (c[0] + c[1] j + c[2] j (j - 1)) u_j[column] in the equation for u_k[row], with j = k - lag.
  struct Term {
    std::size_t row = 0, column = 0;
    int lag = 0;
    std::array<Complex, 3> c{};
    int degree = 0;

    Complex at(int j) const {
      if (degree == 0) return c[0];
      if (degree == 1) return c[0] + Real(j) * c[1];
      return c[0] + Real(j) * (c[1] + Real(j - 1) * c[2]);
    }
  };
  struct Recurrence {
    std::vector<Term> earlier;
    std::vector<Term> newest;  ///< lag = 0, where the equations are diagonal
  };

  /// The coefficients of t^j in p(x + h t).
  static Polynomial recentre(Polynomial p, const Real& x, const Real& h) {
    for (std::size_t j = 0; j < p.size(); ++j) {
      for (std::size_t i = p.size() - 1; i > j; --i) p[i - 1] += x * p[i];
      p[j] *= power(h, static_cast<int>(j));
    }
    return p;
  }

  Recurrence expand(const Real& x, const Real& h, int given) const {
    Recurrence recurrence;
    std::vector<Term> by_lag;
    for (std::size_t entry = 0; entry < couplings_.size(); ++entry) {
      const std::size_t row = entry / n_, column = entry % n_;
      by_lag.clear();
      for (int d = 0; d < 3; ++d) {
        const Polynomial p = recentre(couplings_[entry].at(d), x, h);
        const Real chain = power(h, 2 - d);
        // Negative lags belong to coefficients that vanish at a singular point.
        for (int j = std::max(0, d - given); j < static_cast<int>(p.size()); ++j) {
          const int lag = given - d + j;
          while (static_cast<int>(by_lag.size()) <= lag) {
            by_lag.push_back({row, column, static_cast<int>(by_lag.size())});
          }
          by_lag[lag].c.at(d) = chain * p[j];
          by_lag[lag].degree = d;
        }
      }
      for (const Term& term : by_lag) {
        if (term.c == std::array<Complex, 3>{}) continue;
        (term.lag == 0 ? recurrence.newest : recurrence.earlier).push_back(term);
      }
    }
    return recurrence;
  }

  /// Finds u_k. `next` points at its place, which holds zeros, just after the earlier coefficients.
  void advance(const Recurrence& recurrence, int k, Complex* next) const {
    for (const Term& term : recurrence.earlier) {
      if (term.lag > k) continue;
      add_multiple(next + term.row * n_, term.at(k - term.lag), next - term.lag * n_ * n_ + term.column * n_);
    }
    for (const Term& term : recurrence.newest) {
      const Complex pivot = term.at(k);
      const Complex factor = conj(pivot) / Real(-pivot.real() * pivot.real() - pivot.imag() * pivot.imag());
      for (std::size_t j = 0; j < n_; ++j) next[term.row * n_ + j] *= factor;
    }
  }

  /// The inner loop of the frequency domain. Most coefficients are real.
  void add_multiple(Complex* to, const Complex& c, const Complex* from) const {
    const Real re = c.real(), im = c.imag();
    if (im == 0) {
      for (std::size_t j = 0; j < n_; ++j) to[j] += Complex(re * from[j].real(), re * from[j].imag());
    } else {
      for (std::size_t j = 0; j < n_; ++j) {
        to[j] +=
            Complex(re * from[j].real() - im * from[j].imag(), re * from[j].imag() + im * from[j].real());
      }
    }
  }

  double largest(const Complex* u) const {
    double size = 0, check = 0;
    for (std::size_t i = 0; i < n_ * n_; ++i) {
      const double entry =
          std::abs(static_cast<double>(u[i].real())) + std::abs(static_cast<double>(u[i].imag()));
      size = std::max(size, entry);
      check += entry;
    }
    return std::isfinite(check) ? size : check;  // max() alone would drop a NaN
  }

  std::vector<int> fields_;
  std::size_t n_;
  int l_;
  /// Entry row * n + column holds the polynomials in x that multiply w, dw/dx and d2w/dx2.
  std::vector<std::array<Polynomial, 3>> couplings_;
};

}  // namespace selfforce::solver1d::detail
