#pragma once

#include <optional>

#include <selfforce/background/orbit.hpp>
#include <selfforce/solver2d/settings.hpp>

namespace selfforce::solver2d::detail {

/// Throws InvalidSetting for what no scheme accepts. `m` is given for a single mode.
void validate(const CircularOrbit<>& orbit, const Settings& settings, std::optional<int> m);

}  // namespace selfforce::solver2d::detail
