#include "stepping/moving/moving_runge_kutta.hpp"

#include <algorithm>

#include "stepping/dynamics.hpp"

namespace selfforce::solver2d::detail {

MovingRungeKutta::MovingRungeKutta(const Cycle& cycle, const std::vector<Worldtube>& tubes, double ramp,
                                   Team& team)
    : cycle_(cycle),
      ramp_(ramp),
      team_(team),
      driven_(tubes.at(0).driven_rows()),
      sources_(2 * most_steps + 1, tubes[0].source()),
      system_(cycle.system(0)) {
  for (int i = driven_.first; i < driven_.last; ++i) {
    for (const Worldtube& tube : tubes) {
      const double* row = tube.source().data(i);
      table_.insert(table_.end(), row, row + cycle.shape().slot_size());
    }
  }
  stages_.fill(State(cycle.shape()));
}

void MovingRungeKutta::interpolate_sources(double anomaly, double spacing, int count) {
  std::vector<double> weights;
  for (int k = 0; k < count; ++k) {
    for (const double weight : phase_weights(cycle_.phases(), anomaly + k * spacing))
      weights.push_back(weight);
  }
  const std::ptrdiff_t size = cycle_.shape().slot_size();
  team_.for_each_block(driven_.count(), [&](RowRange block) {
    AlignedVector lines(count * size);
    for (int i = block.first; i < block.last; ++i) {
      mix_lines(weights.data(), count, cycle_.phases(), &table_[i * size * cycle_.phases()], size,
                lines.data());
      for (int k = 0; k < count; ++k)
        std::copy_n(&lines[k * size], size, sources_[k].line(driven_.first + i, 0, 0).first);
    }
  });
}

void MovingRungeKutta::move_to(double anomaly) {
  now_ = moment_at(cycle_.mesh().orbit(), anomaly);
  cycle_.mesh().move(now_, system_);
}

void MovingRungeKutta::stage(const State& in, const State& base, double h, const Source& source, State& out) {
  const double drive = switch_on(std::max(now_.tau, 0.0), ramp_);
  team_.for_each_block(in.shape().rows, [&](RowRange rows) {
    vector_kernel(system_, {in, base, out, 1, h / now_.anomaly_rate, source, drive, rows});
  });
}

// With y1 = y + h k1/2, y2 = y + h k2/2 and y3 = y + h k3, the step ends at (y1 + 2 y2 + y3 - y)/3 + h k4/6.
void MovingRungeKutta::advance(State& state, double anomaly, double h, int steps) {
  interpolate_sources(anomaly, h / 2, 2 * steps + 1);
  auto& [first, second, third] = stages_;
  move_to(anomaly);
  for (int step = 0; step < steps; ++step) {
    const Source* source = &sources_[std::size_t{2} * step];
    stage(state, state, h / 2, source[0], first);
    move_to(anomaly + (step + 0.5) * h);
    stage(first, state, h / 2, source[1], second);
    stage(second, state, h, source[1], third);
    move_to(anomaly + (step + 1) * h);
    double* y = state.values().data();
    for (std::size_t k = 0; k < state.values().size(); ++k)
      y[k] = (first.values()[k] + 2 * second.values()[k] + third.values()[k] - y[k]) * (1.0 / 3);
    stage(third, state, h / 6, source[2], state);
  }
}

}  // namespace selfforce::solver2d::detail
