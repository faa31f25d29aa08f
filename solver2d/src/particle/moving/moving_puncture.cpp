#include "particle/moving/moving_puncture.hpp"

#include <cmath>
#include <numbers>
#include <utility>

namespace selfforce::solver2d::detail {
namespace {

/// One quantity along a row of the halo, by phase and then by column.
using HaloRow = std::vector<std::vector<Components<Complex>>>;

HaloRow rate_along_row(const Cycle& cycle, const HaloRow& values) {
  HaloRow rates(values.size(), std::vector<Components<Complex>>(values[0].size()));
  for (int j = 0; j < cycle.phases(); ++j) {
    const Complex turn(0, -cycle.turning_rate(j));
    for (std::size_t column = 0; column < values[j].size(); ++column) {
      Components<Complex> sum;
      for (int c = 0; c < component_count; ++c) sum[c] = turn * values[j][column][c];
      for (int k = 0; k < cycle.phases(); ++k) {
        const double weight = cycle.derivative(j, k);
        for (int c = 0; c < component_count; ++c) sum[c] += weight * values[k][column][c];
      }
      rates[j][column] = sum;
    }
  }
  return rates;
}

/// The puncture along one row at every phase, with its derivatives in X and in time.
class RowOfPuncture {
 public:
  RowOfPuncture(const Cycle& cycle, const std::vector<PunctureSlice>& slices, int row,
                std::span<const double> theta)
      : cycle_(cycle), row_(row), theta_(theta), U_X_(slices.size()), U_XX_(slices.size()) {
    HaloRow U(slices.size());
    for (int j = 0; j < cycle.phases(); ++j) {
      const Taylor x = cycle.mesh().position(row, cycle.moment(j));
      const double r = 2 / x.value, r_X = -r * x.first / x.value,
                   r_XX = -(r * x.second + 2 * r_X * x.first) / x.value;
      points_.push_back(slices[j].modes(cycle.mesh().m(), r, theta));
      for (const PunctureSlice::Derivatives& P : points_[j]) {
        U[j].push_back(P.U);
        Components<Complex>&first = U_X_[j].emplace_back(), &second = U_XX_[j].emplace_back();
        for (int c = 0; c < component_count; ++c) {
          first[c] = r_X * P.d_r[c];
          second[c] = r_X * r_X * P.d_rr[c] + r_XX * P.d_r[c];
        }
      }
    }
    V_ = rate_along_row(cycle, U);
    V_X_ = rate_along_row(cycle, U_X_);
    V_rate_ = rate_along_row(cycle, V_);
  }

  /// The effective source is what the equations would add to the puncture's dV/dtau, less what that is.
  std::vector<PunctureSample> samples(int j) const {
    const RadialOperator op = cycle_.mesh().operator_at(row_, cycle_.moment(j));
    std::vector<PunctureSample> result;
    for (std::size_t k = 0; k < theta_.size(); ++k) {
      const PunctureSlice::Derivatives& P = points_[j][k];
      const double m_csc = cycle_.mesh().m() / std::sin(theta_[k]), cot = 1 / std::tan(theta_[k]);
      FieldJet<Complex> jet{
          .value = P.U, .rate = V_[j][k], .d_radial = P.d_r, .d_theta = P.d_th, .d_phi = {}};
      for (int c = 0; c < component_count; ++c) jet.d_phi[c] = Complex(0, m_csc) * P.U[c];
      Components<Complex> source = Ingoing::coupling(op, Angles<Complex>{cot, 1 + cot * cot}, jet);
      for (int c = 0; c < component_count; ++c) {
        source[c] += op.U_xx * U_XX_[j][k][c] + op.U_x * U_X_[j][k][c] + op.U * P.U[c] +
                     op.V_x * V_X_[j][k][c] + op.V * V_[j][k][c] +
                     op.angular * (P.d_thth[c] + cot * P.d_th[c] - m_csc * m_csc * P.U[c]) - V_rate_[j][k][c];
      }
      result.push_back({P.U, source, V_[j][k]});
    }
    return result;
  }

 private:
  const Cycle& cycle_;
  int row_;
  std::span<const double> theta_;
  std::vector<std::vector<PunctureSlice::Derivatives>> points_;
  HaloRow U_X_, U_XX_, V_, V_X_, V_rate_;
};

}  // namespace

PunctureSlice::PunctureSlice(const Components<Series>& series, const LocalFrame& frame,
                             double particle_radius)
    : modes_(series, frame.B), frame_(frame), radius_(particle_radius) {}

std::vector<PunctureSlice::Derivatives> PunctureSlice::modes(int m, double r,
                                                             std::span<const double> theta) const {
  std::vector<double> y;
  for (const double angle : theta) y.push_back(radius_ * (angle - std::numbers::pi / 2));
  // exp(i m p) is exp(i m (phi - phi_p)) times `shear`.
  const double A = frame_.A;
  const Complex twist(0, m * frame_.c), shear = std::exp(twist * (r - radius_));
  std::vector<Derivatives> result;
  for (const SeriesModes::Derivatives& P : modes_.at(m, A * (r - radius_), y)) {
    Derivatives& U = result.emplace_back();
    for (int c = 0; c < component_count; ++c) {
      U.U[c] = shear * P.value[c];
      U.d_r[c] = shear * (A * P.d_x[c] + twist * P.value[c]);
      U.d_rr[c] = shear * (A * A * P.d_xx[c] + twist * (2 * A * P.d_x[c] + twist * P.value[c]));
      U.d_th[c] = shear * (radius_ * P.d_y[c]);
      U.d_thth[c] = shear * (radius_ * radius_ * P.d_yy[c]);
    }
  }
  return result;
}

MovingPuncture::MovingPuncture(const Geodesic& orbit, int order, int phases)
    : orbit_(orbit), phases_(phases), series_(moving_singular_field(orbit, order, phases)) {}

PunctureSlice MovingPuncture::at(const Moment& moment) const {
  const std::vector<double> weights = phase_weights(phases_, moment.anomaly);
  Components<Series> series;
  for (int c = 0; c < component_count; ++c) {
    Series::Terms terms;
    for (const auto& [power, coefficient] : series_[c].terms())
      terms.push_back({power, coefficient.weighted(weights.data())});
    series[c] = Series(std::move(terms), series_[c].limit());
  }
  return {series, local_frame(orbit_, moment), moment.particle.r};
}

std::vector<Worldtube> moving_worldtube(const Cycle& cycle, const MovingPuncture& puncture) {
  const Mesh& rest = cycle.mesh().rest();
  const Tube halo = halo_of(rest.system, rest.tube);
  std::vector<PunctureSlice> slices;
  for (int j = 0; j < cycle.phases(); ++j) slices.push_back(puncture.at(cycle.moment(j)));

  std::vector<Worldtube::Samples> samples(cycle.phases());
  for (int i = halo.rows.first; i < halo.rows.last; ++i) {
    const RowOfPuncture row(cycle, slices, i,
                            std::span(rest.system.columns.theta).subspan(halo.first_column));
    for (int j = 0; j < cycle.phases(); ++j) samples[j].push_back(row.samples(j));
  }
  std::vector<Worldtube> tubes;
  for (int j = 0; j < cycle.phases(); ++j)
    tubes.emplace_back(cycle.system(j), rest.tube, std::move(samples[j]));
  return tubes;
}

}  // namespace selfforce::solver2d::detail
