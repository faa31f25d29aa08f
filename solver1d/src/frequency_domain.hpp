#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <functional>
#include <limits>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

#include <selfforce/background/errors.hpp>

#include "particle.hpp"
#include "series.hpp"

// The steady field of one lm-mode. The solutions that are regular at the horizon, and those that are regular
// at infinity, are carried to the particle by power series and joined there. Either family grows towards the
// particle, so the other cannot creep in.

namespace selfforce::solver1d::detail {

template <class Real>
using Columns = std::vector<std::vector<std::complex<Real>>>;

/// Modified Gram-Schmidt on the first `rows` entries of each column. The entries after those are carried
/// along. Columns from `normalised` on are made orthogonal to the earlier ones, and no more.
template <class Real>
void orthonormalise(Columns<Real>& columns, std::size_t rows, std::size_t normalised) {
  using std::sqrt;
  const auto dot = [rows](const auto& a, const auto& b) {
    std::complex<Real> sum;
    for (std::size_t i = 0; i < rows; ++i) sum += conj(a[i]) * b[i];
    return sum;
  };
  for (std::size_t j = 0; j < normalised; ++j) {
    const Real factor = 1 / sqrt(dot(columns[j], columns[j]).real());
    for (auto& entry : columns[j]) entry *= factor;
    for (std::size_t k = j + 1; k < columns.size(); ++k) {
      const std::complex<Real> overlap = dot(columns[j], columns[k]);
      for (std::size_t i = 0; i < columns[k].size(); ++i) columns[k][i] -= overlap * columns[j][i];
    }
  }
}

/// Two different routes to the same solution show its error.
struct Route {
  double accuracy = 0;  ///< of each series
  double stride = 1;    ///< shortens every step
};

/// A basis of the solutions that are regular at one end of the slice.
///
/// Each column holds w and x dw/dx/(l + 1) at the current point, then w at the end, then w at each stop so
/// far. The columns are kept orthonormal, or they would all turn towards the solution that grows fastest.
template <class Real>
class RegularBasis {
  using Complex = std::complex<Real>;

 public:
  /// `stops` are values of x, ordered from `end` (0 or 1) towards `x0`. `keep_alive` is called at every step.
  RegularBasis(const SeriesSolver<Real>& series, int l, double omega, const Route& route, int end,
               const std::vector<Real>& stops, const Real& x0, const std::function<void()>& keep_alive)
      : series_(series), n_(series.fields().size()), l_(l), omega_(omega), route_(route), x_(end) {
    const double spare_digits = route.accuracy / static_cast<double>(std::numeric_limits<Real>::epsilon());
    limits_ = {route.accuracy, 8 * std::max(1.0, spare_digits)};
    columns_.assign(n_, std::vector<Complex>(3 * n_));
    for (std::size_t j = 0; j < n_; ++j) columns_[j][j] = columns_[j][2 * n_ + j] = 1;

    auto stop = stops.begin();
    if (end == 0 && omega == 0) {
      start_static(stops.empty() ? x0 : stops.front());
    } else {
      const Germ<Real> origin = germ();
      const SeriesLimits limits = first_limits();
      step_towards(x0, first_step(), limits);
      for (; stop != stops.end() && (end == 0 ? *stop <= x_ : *stop >= x_); ++stop) {
        const auto there = *stop == end ? origin : series.step(origin, Real(end), Real(*stop - end), limits);
        if (!there) throw RunFailure("no series reaches a radius in the mode l = " + std::to_string(l));
        remember(there->w);
      }
    }
    const auto go_to = [&](const Real& x) {
      while (x_ != x) {
        keep_alive();
        orthonormalise(columns_, 2 * n_, n_);
        step_towards(x, longest_step(), limits_);
      }
    };
    for (; stop != stops.end(); ++stop) {
      go_to(*stop);
      remember(germ().w);
    }
    go_to(x0);
    orthonormalise(columns_, 2 * n_, n_);
  }

  const Columns<Real>& columns() const { return columns_; }

 private:
  /// Static solutions have logarithms at infinity, so no power series. But those that fall off, as x^(l - 2)
  /// or faster, outgrow the rest on the way in, and any start will do if it is far enough out.
  void start_static(const Real& first_stop) {
    const int lead = 2 * std::max(l_ - 2, 0) + 1;
    x_ = first_stop * (std::pow(route_.accuracy, 1.0 / lead) * route_.stride / 4);
    for (std::size_t j = 0; j < n_; ++j) columns_[j][n_ + j] = 1;
  }

  /// What is lost in the wave zone is damped on the way through the potential barrier, which thickens with l.
  SeriesLimits first_limits() const {
    return {limits_.accuracy, limits_.cancellation * (x_ == 0 ? std::min(1 + l_ * l_, 1000) : 1)};
  }

  double first_step() const {
    if (x_ == 1) return convergence_ratio * route_.stride;
    // The terms at infinity rise to about exp(l^2/(2 omega r)), and then fall to about exp(-2 omega r).
    const double omega_r = std::max(6 + digits() / 2, l_ * l_ / (2 * std::log(first_limits().cancellation)));
    return std::min(2 * omega_ / omega_r, convergence_ratio) * route_.stride;
  }

  /// Round-off excites the solutions x^-l and exp(-2 i omega r), whose series must converge too.
  double longest_step() const {
    const auto x = static_cast<double>(x_);
    const double power_law = std::min(convergence_ratio * std::min(x, 1 - x), x * digits() / (2 * l_ + 2));
    const double waves = x * x * digits() / (x * digits() + 8 * omega_);
    return std::min(power_law, waves) * route_.stride;
  }

  void step_towards(const Real& target, double longest, const SeriesLimits& limits) {
    const Germ<Real> start = germ();
    for (int attempt = 0; attempt < 60; ++attempt) {
      const Real to =
          target > x_ ? std::min<Real>(target, x_ + longest) : std::max<Real>(target, x_ - longest);
      if (const auto end = series_.step(start, x_, Real(to - x_), limits)) {
        x_ = to;
        const Real to_scaled = x_ / (l_ + 1);
        for_each_entry([&](std::size_t i, std::size_t j) {
          columns_[j][i] = end->w[i * n_ + j];
          columns_[j][n_ + i] = to_scaled * end->dx[i * n_ + j];
        });
        return;
      }
      longest = 0.7 * std::abs(static_cast<double>(to - x_));
    }
    throw RunFailure("no series converges in the mode l = " + std::to_string(l_));
  }

  Germ<Real> germ() const {
    Germ<Real> here{std::vector<Complex>(n_ * n_), std::vector<Complex>(n_ * n_)};
    const Real from_scaled = x_ == 0 ? Real(0) : Real((l_ + 1) / x_);
    for_each_entry([&](std::size_t i, std::size_t j) {
      here.w[i * n_ + j] = columns_[j][i];
      here.dx[i * n_ + j] = from_scaled * columns_[j][n_ + i];
    });
    return here;
  }

  void remember(const std::vector<Complex>& w) {
    for_each_entry([&](std::size_t i, std::size_t j) { columns_[j].push_back(w[i * n_ + j]); });
  }

  template <class Function>
  void for_each_entry(const Function& function) const {
    for (std::size_t i = 0; i < n_; ++i) {
      for (std::size_t j = 0; j < n_; ++j) function(i, j);
    }
  }

  double digits() const { return -std::log(route_.accuracy); }

  /// A step covers at most this much of the way to the nearest singular point.
  static constexpr double convergence_ratio = 0.4;

  const SeriesSolver<Real>& series_;
  std::size_t n_;
  int l_;
  double omega_;
  Route route_;
  SeriesLimits limits_;
  Real x_;
  Columns<Real> columns_;
};

/// Solves the modes of one sector.
template <class Real>
class FrequencyDomain {
  using Complex = std::complex<Real>;

 public:
  FrequencyDomain(const Sector& sector, std::vector<double> radii)
      : sector_(sector),
        equations_(field_equations(sector)),
        condition_(stationary_mode_condition(sector)),
        radii_(std::move(radii)) {}

  Solution<Real> solve(const Particle<Real>& particle, const Route& route,
                       const std::function<void()>& keep_alive) const {
    const SeriesSolver<Real> series(sector_, equations_, particle.s());
    const std::size_t n = series.fields().size();
    const Real x0 = particle.x();

    // Side 0 is outside the orbit, and side 1 inside.
    std::array<Columns<Real>, 2> bases;
    std::array<std::vector<std::size_t>, 2> stops;
    for (const int side : {0, 1}) {
      stops.at(side) = radii_on(side, x0);
      std::vector<Real> x;
      for (const std::size_t k : stops.at(side)) x.push_back(2 / Real(radii_[k]));
      bases.at(side) =
          RegularBasis<Real>(series, sector_.l, magnitude(particle.s()), route, side, x, x0, keep_alive)
              .columns();
    }
    const std::vector<Complex> weights = join(series, bases, particle);

    Solution<Real> solution;
    solution.at_radii.resize(radii_.size());
    for (const int side : {0, 1}) {
      std::vector<Complex> sum(bases.at(side)[0].size());
      for (std::size_t j = 0; j < n; ++j) {
        for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += weights[side * n + j] * bases.at(side)[j][i];
      }
      (side == 0 ? solution.outside : solution.inside) = local(series, sum, particle);
      (side == 0 ? solution.infinity : solution.horizon) = block(series, sum, 2);
      for (std::size_t k = 0; k < stops.at(side).size(); ++k) {
        solution.at_radii[stops.at(side)[k]] = block(series, sum, 3 + k);
      }
    }
    return solution;
  }

 private:
  /// The places in radii_ of those on one side, ordered towards the particle.
  std::vector<std::size_t> radii_on(int side, const Real& x0) const {
    std::vector<std::size_t> places;
    for (std::size_t k = 0; k < radii_.size(); ++k) {
      if ((2 / Real(radii_[k]) > x0) == (side == 1)) places.push_back(k);
    }
    std::sort(places.begin(), places.end(), [&](std::size_t a, std::size_t b) {
      return side == 0 ? radii_[a] > radii_[b] : radii_[a] < radii_[b];
    });
    return places;
  }

  /// The weights of the basis solutions, outer ones first, for which w is continuous, dw/dr has its jump, and
  /// the stationary mode's condition holds. The system is consistent, so least squares solves it exactly.
  std::vector<Complex> join(const SeriesSolver<Real>& series, const std::array<Columns<Real>, 2>& bases,
                            const Particle<Real>& particle) const {
    const std::size_t n = series.fields().size(), conditions = 2 * n + 1;
    Columns<Real> system(2 * n + 1, std::vector<Complex>(conditions + 2 * n));
    for (std::size_t j = 0; j < n; ++j) {
      for (std::size_t i = 0; i < 2 * n; ++i) {
        system[j][i] = bases[0][j][i];
        system[n + j][i] = -bases[1][j][i];
      }
      system[n + j][2 * n] = evaluate(condition_, local(series, bases[1][j], particle), particle.x());
    }
    // A unit matrix, carried along, records what is subtracted from the right-hand side.
    for (std::size_t j = 0; j < 2 * n; ++j) system[j][conditions + j] = -1;
    const Values<Real> jump = particle.jump();
    for (std::size_t i = 0; i < n; ++i) {
      system.back()[n + i] =
          Real(-2 / (particle.x() * (sector_.l + 1) * series.scale(i))) * jump[series.fields()[i]];
    }
    orthonormalise(system, conditions, 2 * n);
    return {system.back().begin() + conditions, system.back().end()};
  }

  /// The k-th group of fields in a column, with the scaling undone.
  static Values<Real> block(const SeriesSolver<Real>& series, const std::vector<Complex>& column,
                            std::size_t k) {
    const std::size_t n = series.fields().size();
    Values<Real> w{};
    for (std::size_t i = 0; i < n; ++i) w.at(series.fields()[i]) = Real(series.scale(i)) * column[k * n + i];
    return w;
  }

  Local<Real> local(const SeriesSolver<Real>& series, const std::vector<Complex>& column,
                    const Particle<Real>& particle) const {
    Local<Real> at{block(series, column, 0), block(series, column, 1), {}};
    for (std::size_t i = 0; i < at.w.size(); ++i) {
      at.dx[i] *= Real((sector_.l + 1) / particle.x());
      at.dtau[i] = particle.s() * at.w[i];
    }
    return at;
  }

  Sector sector_;
  std::vector<Expression> equations_;
  Expression condition_;
  std::vector<double> radii_;
};

}  // namespace selfforce::solver1d::detail
