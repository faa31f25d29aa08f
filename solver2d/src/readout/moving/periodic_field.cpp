#include "readout/moving/periodic_field.hpp"

#include <algorithm>
#include <cmath>
#include <mutex>
#include <utility>

#include "grid/probe.hpp"
#include "readout/mode_field.hpp"

namespace selfforce::solver2d::detail {
namespace {

class PeriodicField {
 public:
  PeriodicField(MovingMesh mesh, std::shared_ptr<const MovingPuncture> puncture, int phases,
                std::vector<double> history)
      : mesh_(std::move(mesh)),
        puncture_(std::move(puncture)),
        phases_(phases),
        history_(std::move(history)) {}

  /// For theta <= pi/2.
  Components<Complex> at(double t, double r, double theta) {
    std::call_once(prepared_, [this] { prepare(); });
    const Mesh& rest = mesh_.rest();
    const Moment moment = moment_at(mesh_.orbit(), anomaly_on_slice(mesh_.orbit(), t - rest.delay(r)));
    const double R = mesh_.rest_radius(r, moment);
    const bool in_tube = tube_holds(rest, R, theta);

    Components<Complex> U{};
    if (in_tube) U = puncture_->at(moment).modes(mesh_.m(), r, {&theta, 1})[0].U;
    const Probe probe(rest, R, theta, 2 * max_reach, 2 * max_reach);
    const std::vector<double> weights = phase_weights(phases_, moment.anomaly);
    for (int j = 0; j < phases_; ++j) {
      const Components<Complex> value = in_tube ? probe.rate(fields_[j]) : probe.value(fields_[j]);
      for (int c = 0; c < component_count; ++c) U[c] += weights[j] * value[c];
    }
    for (Complex& component : U) component *= std::polar(1.0, -mesh_.m() * moment.particle.phi);
    return analytic::from_ingoing(U, metric_f(r));
  }

 private:
  /// It costs a good part of a solve, and most callers never ask for the field.
  void prepare() {
    const Cycle cycle(mesh_, phases_);
    const State history(cycle.history_shape(), std::exchange(history_, {}));
    const std::vector<Worldtube> tubes = moving_worldtube(cycle, *puncture_);
    const Shape shape = cycle.shape();
    for (int j = 0; j < phases_; ++j) {
      State state(shape);
      cycle.load(history, j, {0, shape.rows}, field, state);
      const State residual = tubes[j].residual(state);
      State& both = fields_.emplace_back(tubes[j].retarded(state));
      for (int i = 0; i < shape.rows; ++i)
        std::copy_n(residual.data(i, field), shape.slot_size(), both.data(i, rate));
    }
  }

  MovingMesh mesh_;
  std::shared_ptr<const MovingPuncture> puncture_;
  int phases_;
  std::vector<double> history_;
  std::once_flag prepared_;
  std::vector<State>
      fields_;  ///< at each phase the retarded field, with the residual one in place of its rate
};

}  // namespace

ModeHistory make_mode_history(MovingMesh mesh, std::shared_ptr<const MovingPuncture> puncture, int phases,
                              std::vector<double> history) {
  const auto periodic =
      std::make_shared<PeriodicField>(std::move(mesh), std::move(puncture), phases, std::move(history));
  return [periodic](double t, double radius, double angle) {
    if (!std::isfinite(t)) throw InvalidSetting("t", t, "choose a finite time");
    return on_whole_sphere([&](double r, double theta) { return periodic->at(t, r, theta); })(radius, angle);
  };
}

}  // namespace selfforce::solver2d::detail
