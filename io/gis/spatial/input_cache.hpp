// What a planner remembers from one scenario to the next.
#pragma once

#include <memory>
#include <string>

#include "engine/core/recent.hpp"
#include "engine/simulation/demand_table.hpp"
#include "io/text/stamps.hpp"

namespace sunlift {

class InputCache {
 public:
  explicit InputCache(std::shared_ptr<const DemandTable> table);

  [[nodiscard]] const Study& study() const { return table_->study(); }

  /// The store under a scenario's [climate]: warming_c, rain_factor, or another store.
  std::shared_ptr<const DemandTable> table(const Settings& climate);

  Recent<std::string> inputs{64};

 private:
  std::shared_ptr<const DemandTable> table_;
  std::shared_ptr<const Results> kept_weather_;
  Recent<std::string, DemandTable> stores_{2};
  Recent<std::string, DemandTable> climates_{3};
};

}  // namespace sunlift
