#include "method/unaffordable.hpp"

#include <cmath>
#include <utility>

namespace selfforce::solver1d::detail {
namespace {

class UnaffordableMethod final : public Method {
 public:
  UnaffordableMethod(const Request& request, std::string obstacle)
      : Method(request), obstacle_(std::move(obstacle)) {}

  std::vector<Job> jobs(const Group& /*group*/) const override { return {}; }
  bool refine_grid() override { return false; }
  std::string obstacle() const override { return obstacle_; }
  int quick_lmax() const override { return 2; }
  int affordable_lmax() const override { return 2; }

 private:
  SolvedGroup measure(const Group& group, const std::vector<TaskResult>& /*results*/) const override {
    const std::vector<double> bounds = largest_amplitudes(request(), group.sector.l);
    const Measured unknown{encode(Amplitudes<double>(bounds.size())), bounds,
                           std::vector<double>(bounds.size())};
    return {.modes = std::vector(group.m.size(), unknown),
            .notes = {"No mode was solved for, and the error bars are as large as the field can be: " +
                      obstacle_ + "."}};
  }

  std::string obstacle_;
};

}  // namespace

std::vector<double> largest_amplitudes(const Request& request, int l) {
  constexpr double margin = 10, quadrupole_formula = 32.0 / 5;
  const double r = request.r0, H = margin / r, force = (l + 1) * H / r;
  const double flux = margin * quadrupole_formula / std::pow(r, 5), spin_flux = flux * std::pow(r, 1.5);
  std::vector<double> bounds{flux, flux, spin_flux, spin_flux};
  for (int k = 0; k < request.samples(); ++k) bounds.insert(bounds.end(), {H, force, force, force * r});
  bounds.resize(request.first_field() + 10 * (1 + request.radii().size()),
                margin * margin * (l + 1) * (l + 1));
  return bounds;
}

std::unique_ptr<Method> unaffordable_method(const Request& request, std::string obstacle) {
  return std::make_unique<UnaffordableMethod>(request, std::move(obstacle));
}

}  // namespace selfforce::solver1d::detail
