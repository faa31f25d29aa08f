#include "sum/choices.hpp"

#include <algorithm>

#include "sum/tail.hpp"

namespace selfforce::solver1d::detail {
namespace {

int wanted_lmax(const Request& request) {
  const double lmax = 0.5 - 2 * std::log(request.tolerance()) / radiative_decay(request.fastest_radius());
  return std::max(6, static_cast<int>(std::ceil(std::min(lmax, 1e9))));
}

/// wanted_lmax() turned round, but for two limits. The series in 1/l needs its modes even with no radiation
/// (measured at r0 = 100), and its fit magnifies round-off (measured at r0 = 7).
int reachable_digits(const Method& method) {
  constexpr double fewest_modes_per_digit = 1.5, modes_per_lost_digit = 7;
  const Request& request = method.request();
  const double modes_per_digit =
      std::max(fewest_modes_per_digit, 2 * std::log(10) / radiative_decay(request.r0));
  return static_cast<int>(std::min((highest_lmax(method) - 2) / modes_per_digit,
                                   (request.digits + 1) / (1 + modes_per_digit / modes_per_lost_digit)));
}

std::string obstacle(const Method& method) {
  const Request& request = method.request();
  const Settings& settings = request.settings;
  if ((settings.lmax && !request.mode) || (settings.tmax && !settings.vacuum) ||
      !settings.resolutions.empty()) {
    return "lmax, tmax or resolutions was fixed by hand; raise it, or leave it unset";
  }
  if (!out_of_reach(method) || total_cost(method, 2).cpu_seconds == 0) return method.obstacle();
  return "it needs modes up to about l = " + std::to_string(wanted_lmax(request)) +
         ", and within the cost limit of " + to_text(request.cost_limit()) +
         " CPU seconds the solver stops at " + std::to_string(highest_lmax(method)) +
         "; set lmax to go further";
}

}  // namespace

std::vector<Group> groups_of(const Request& request, int first, int last) {
  if (const auto& mode = request.mode) return {{Sector::of(mode->l, mode->m), {std::abs(mode->m)}}};
  std::vector<Group> groups;
  for (int l = first; l <= last; ++l) {
    for (const Parity parity : {Parity::even, Parity::odd}) {
      Group group{{l, parity}};
      for (int m = 1; m <= l; ++m) {
        if (Sector::of(l, m).parity == parity) group.m.push_back(m);
      }
      if (!group.m.empty()) groups.push_back(group);
    }
    groups.push_back({Sector::of(l, 0), {0}});
  }
  return groups;
}

Cost total_cost(const Method& method, int lmax) {
  Cost total;
  for (const Group& group : groups_of(method.request(), 0, lmax)) {
    for (const Job& job : method.jobs(group)) {
      total.cpu_seconds += job.task.cost;
      total.memory_bytes = std::max(total.memory_bytes, job.memory_bytes);
      total.disk_bytes += job.disk_bytes;
    }
  }
  return total;
}

Cost planned_cost(const Method& method) {
  const Request& request = method.request();
  const int lmax = request.mode ? 0 : first_lmax(method);
  Cost cost = total_cost(method, lmax);
  cost.choices = method.choices(groups_of(request, 0, 0).front());
  if (!request.mode) cost.choices["lmax"] = {static_cast<double>(lmax)};
  return cost;
}

int highest_lmax(const Method& method) {
  const Request& request = method.request();
  if (request.settings.lmax) return *request.settings.lmax;
  // In double precision the expansion in 1/l gains nothing beyond l = 60, at any orbit that it suits.
  const int cap = std::min(request.extended() ? highest_l : 60, method.affordable_lmax());
  double spent = 0;
  for (const Group& group : groups_of(request, 0, cap)) {
    for (const Job& job : method.jobs(group)) spent += job.task.cost;
    if (spent > request.cost_limit()) return std::max(group.sector.l - 1, request.eccentric ? 2 : 8);
  }
  return cap;
}

bool out_of_reach(const Method& method) {
  const Request& request = method.request();
  return !request.mode && !request.settings.lmax && wanted_lmax(request) > 1.25 * highest_lmax(method);
}

int first_lmax(const Method& method) {
  if (const auto& lmax = method.request().settings.lmax) return *lmax;
  return std::min(out_of_reach(method) ? method.quick_lmax() : wanted_lmax(method.request()),
                  highest_lmax(method));
}

void check_tolerance(const Method& method) {
  const Request& request = method.request();
  const auto require_at_most = [&](int digits, const std::string& fix) {
    require(request.tolerance() >= 0.999 * std::pow(10.0, -digits), "tolerance", request.tolerance(), fix);
  };
  // Round-off costs two digits in a mode, and the tail of the sum over l magnifies it.
  const int in_mode = request.digits - 2, most = request.mode ? in_mode : in_mode - 1;
  // In extended precision a hopeless sum would take minutes to say so. The margin allows for a low estimate.
  if (request.extended() && !request.mode && !request.settings.lmax && request.tolerance() < 1e-12) {
    constexpr int margin = 3;
    const int total = reachable_digits(method);
    require_at_most(total + margin, "in this precision one mode can reach " + std::to_string(in_mode) +
                                        " digits, but at r0 = " + to_text(request.r0) +
                                        " the sum over l reaches about " + std::to_string(total) +
                                        "; ask for 1e-" + std::to_string(total) +
                                        " or more, or set lmax to go past the cost limit");
  }
  const std::string more_digits = request.digits >= 50 || request.eccentric ? ""
                                  : request.extended()
                                      ? ", or choose precision = 50"
                                      : ", or choose precision = quad with domain = frequency";
  require_at_most(most, "round-off in " + std::to_string(request.digits) +
                            "-digit arithmetic is larger; ask for 1e-" + std::to_string(most) + " or more" +
                            more_digits);
}

std::string shortfall_note(const Method& method, double error) {
  return "The relative error " + rounded_text(error, 2) + " is above the tolerance " +
         rounded_text(method.request().tolerance(), 2) + ": " + obstacle(method) + ".";
}

}  // namespace selfforce::solver1d::detail
