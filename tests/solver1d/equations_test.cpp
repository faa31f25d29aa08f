#include <selfforce/solver1d/detail/operator_check.hpp>

#include "support.hpp"

namespace selfforce::solver1d::testing {
namespace {

TEST(Equations1d, EqualTheCovariantOnesOnRandomFields) {
  // Round-off in a few hundred terms; a wrong term would give about 1e-2.
  EXPECT_LT(detail::operator_residual(), 1e-12);
}

TEST(Equations1d, BothParitiesRingAtTheQuasinormalFrequencies) {
  // The fundamental modes of Schwarzschild spacetime, by Leaver's continued fraction.
  for (const auto& [l, omega] : {std::pair{2, std::complex(0.373671684, -0.088962316)},
                                 std::pair{3, std::complex(0.599443288, -0.092703048)}}) {
    for (const Parity parity : {Parity::even, Parity::odd}) {
      const ComplexEstimate<> measured = quasinormal_frequency(l, parity);
      EXPECT_LE(std::abs(value(measured) - omega), measured.error) << "l = " << l;
      EXPECT_LT(measured.error, 1e-4);
    }
  }
}

}  // namespace
}  // namespace selfforce::solver1d::testing
