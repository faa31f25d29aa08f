#include <selfforce/analytic/charges.hpp>

#include <limits>
#include <numbers>
#include <vector>

#include <boost/math/quadrature/gauss.hpp>

#include <selfforce/background/errors.hpp>
#include <selfforce/background/stencil.hpp>

namespace selfforce::analytic {
namespace {

/// The charges with a centred difference on 2 reach + 1 points, and Gauss's rule on each of `panels` in
/// theta.
Charges<double> integrate(const Field& u, double r, const ChargeSettings& settings, int reach, int panels) {
  std::vector<double> radii;
  for (int k = -reach; k <= reach; ++k) radii.push_back(r + k * settings.step);
  const std::vector<double> slope = stencil_weights(radii, r, 1)[1];

  // Boost integrates one number at a time, so the two charges ride as its real and imaginary parts.
  const auto integrand = [&](double theta) {
    Components<double> value{}, du{};
    for (int j = 0; j <= 2 * reach; ++j) {
      const Components<std::complex<double>> sample = u(radii[j], theta);
      for (int c = 0; c < component_count; ++c) {
        du[c] += metric_f(r) * slope[j] * sample[c].real();
        if (j == reach) value[c] = sample[c].real();
      }
    }
    const double rate = settings.rate ? settings.rate(r, theta)[component::rph].real() : 0;
    const Charges<double> density = charge_density(r, theta, value, du, rate);
    return std::sin(theta) * std::complex(density.energy, density.angular_momentum);
  };
  std::complex<double> sum = 0;
  const double width = std::numbers::pi / panels;
  for (int k = 0; k < panels; ++k) {
    sum += boost::math::quadrature::gauss<double, 15>::integrate(integrand, k * width, (k + 1) * width);
  }
  return {sum.real(), sum.imag()};
}

}  // namespace

Charges<Estimate<>> measure_charges(const Field& u, double r, const ChargeSettings& settings) {
  if (!(settings.step > 0)) throw InvalidSetting("step", settings.step, "give a positive radial step");
  if (!(std::isfinite(r) && r - 4 * settings.step > 2)) {
    throw InvalidSetting("r", r, "choose a sphere more than four steps outside the horizon");
  }
  const Charges<double> fine = integrate(u, r, settings, 4, 8), coarse = integrate(u, r, settings, 3, 4);
  // Differencing amplifies the field's rounding by 1/step, and the charges weight its slope by r and r^2.
  double size = 0;
  for (const std::complex<double>& entry : u(r, 1)) size = std::max(size, std::abs(entry));
  const double rounding = 8 * std::numeric_limits<double>::epsilon() * size * r / settings.step;
  return {{fine.energy, std::abs(fine.energy - coarse.energy) + rounding},
          {fine.angular_momentum, std::abs(fine.angular_momentum - coarse.angular_momentum) + r * rounding}};
}

}  // namespace selfforce::analytic
