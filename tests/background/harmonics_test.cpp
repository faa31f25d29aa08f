#include <selfforce/background/harmonics.hpp>

#include <numbers>

#include <selfforce/background/precision.hpp>

#include "property.hpp"

namespace selfforce {
namespace {

using testing::check_property, testing::draw_integer, testing::draw_logarithmic, testing::draw_uniform;
using Complex = std::complex<double>;

/// An angle that is on a pole, next to one, or anywhere.
double draw_angle() {
  const int kind = draw_integer(0, 3);
  const double theta = kind == 0   ? 0
                       : kind == 1 ? draw_logarithmic(1e-12, 0.1)
                                   : draw_uniform(0, std::numbers::pi);
  return draw_integer(0, 1) == 0 ? theta : std::numbers::pi - theta;
}

/// Rounding cos(theta) moves a harmonic next to a pole by l^2 epsilon/4 of its size; nothing else does as
/// much.
double rounding(int l) { return 1e-14 + 2e-16 * l * l; }

TEST(Harmonics, MatchTheStandardLibraryForEitherSignOfM) {
  check_property([] {
    const int l = draw_integer(0, 120), m = draw_integer(0, l);
    const double theta = draw_uniform(0.01, 3.13), Y = std::sph_legendre(l, m, theta);
    RC_ASSERT(std::abs(harmonic(l, m, theta).Y - Y) < 5 * rounding(l));
    RC_ASSERT(std::abs(harmonic(l, -m, theta).Y - (m % 2 == 0 ? Y : -Y)) < 5 * rounding(l));
  });
}

TEST(Harmonics, ObeyTheAdditionTheoremsUpToL200AndOnThePoles) {
  check_property(
      [] {
        const int l = draw_integer(0, 1) == 0 ? 200 : draw_integer(2, 200);
        const double theta = draw_angle(), N = l * (l + 1), density = (2 * l + 1) / (4 * std::numbers::pi);
        double scalar = 0, vector = 0, tensor = 0;
        for (int m = -l; m <= l; ++m) {
          const Harmonic<double> y = harmonic(l, m, theta);
          scalar += y.Y * y.Y;
          vector += y.dY * y.dY + y.V * y.V;
          tensor += y.T1 * y.T1 + y.T2 * y.T2;
        }
        RC_ASSERT(std::abs(scalar / density - 1) < rounding(l));
        RC_ASSERT(std::abs(vector / (N * density) - 1) < rounding(l));
        RC_ASSERT(std::abs(tensor / (N * (N - 2) * density) - 1) < rounding(l));
      },
      40);
}

TEST(Harmonics, DoubleFollowsQuadUpToL200AndOnThePoles) {
  check_property([] {
    const int l = draw_integer(3, 200),
              m = draw_integer(0, 1) == 0 ? draw_integer(-3, 3) : draw_integer(-l, l);
    const double theta = draw_angle(), allowed = rounding(l) * std::sqrt(l);
    const Harmonic<double> y = harmonic(l, m, theta);
    const Harmonic<Quad> wide = harmonic<Quad>(l, m, theta);
    RC_ASSERT(static_cast<double>(abs(y.Y - wide.Y)) < allowed);
    RC_ASSERT(static_cast<double>(abs(y.dY - wide.dY) + abs(y.V - wide.V)) < allowed * l);
    RC_ASSERT(static_cast<double>(abs(y.T1 - wide.T1) + abs(y.T2 - wide.T2)) < allowed * l * l);
  });
}

TEST(Harmonics, AngularFunctionsAreTheirDefiningDerivativesIn50Digits) {
  using Real = Digits50;
  const Real theta("0.7"), h = 1e-12, sine = sin(theta), cotangent = cos(theta) / sine;
  for (const auto& [l, m] : {std::pair{0, 0}, {1, -1}, {1, 0}, {2, 1}, {2, 2}, {7, -4}, {30, 30}}) {
    const Harmonic<Real> y = harmonic(l, m, theta);
    const Real above = harmonic<Real>(l, m, theta + h).Y, below = harmonic<Real>(l, m, theta - h).Y;
    const Real dY = (above - below) / (2 * h), d2Y = (above - 2 * y.Y + below) / (h * h);
    for (const Real& gap : {Real(y.dY - dY), Real(y.d2Y() - d2Y), Real(y.V - m * y.Y / sine),
                            Real(y.T1 - 2 * m * (dY - cotangent * y.Y) / sine),
                            Real(y.T2 - (d2Y - cotangent * dY + m * m * y.Y / (sine * sine)))}) {
      EXPECT_LT(static_cast<double>(abs(gap)), 1e-20)
          << l << " " << m;  // the differences are good to l^4 h^2
    }
  }
}

TEST(Harmonics, ReconstructedTensorIsSmoothOnTheAxis) {
  using namespace component;
  Multipole<Complex> h;
  for (int i = 0; i < 10; ++i) h[i] = {1.0 + i, 0.3 * i * i - 2};
  const Complex I(0, 1);
  const Components<Complex> m0 = reconstruct(h, harmonic(4, 0, 0.0)),
                            m1 = reconstruct(h, harmonic(4, 1, 0.0)),
                            m2 = reconstruct(h, harmonic(4, 2, 0.0));
  EXPECT_EQ(m0[thth], m0[phph]);
  EXPECT_GT(std::abs(m1[tth]) * std::abs(m2[thth]), 0);
  EXPECT_LT(std::abs(m1[tph] - I * m1[tth]) + std::abs(m1[rph] - I * m1[rth]), 1e-14);
  EXPECT_LT(std::abs(m2[phph] + m2[thth]) + std::abs(m2[thph] - I * m2[thth]), 1e-14);
  for (const Complex& u : reconstruct(h, harmonic(4, 3, 0.0))) EXPECT_EQ(u, 0.0);
}

TEST(Harmonics, RefuseLBelowM) { EXPECT_THROW(harmonic(1, -2, 1.0), InvalidSetting); }

}  // namespace
}  // namespace selfforce
