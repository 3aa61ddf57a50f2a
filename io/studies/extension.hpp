// How another part of the program changes the sizing of a map's farms, and adds layers and totals of its own.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "engine/programme/farms.hpp"
#include "engine/programme/layer.hpp"
#include "io/config/read_site.hpp"

namespace sunlift {

struct MapExtension {
  struct Plan {
    std::vector<LayerSpec> layers;  // the same in every region of a scenario
    TileHook run;                   // empty if the scenario asks for nothing
    std::vector<std::string> notes;
  };

  std::vector<std::string> keys;  // top-level site keys that it reads, and that sizing then does not see

  /// Called for each scenario and what-if, and again for each region that has settings of its own, perhaps on
  /// several threads. `own` holds the `keys`, and does not outlive the call; `input` has no location.
  std::function<Plan(const Settings& own, const SiteInput& input)> plan;
};

}  // namespace sunlift
