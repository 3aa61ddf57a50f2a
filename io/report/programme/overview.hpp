// A programme on one page, rounded and worded for a reader with two minutes.
#pragma once

#include "io/report/programme/sheets.hpp"

namespace sunlift {

struct Overview {
  struct Item {
    std::string label;
    std::string value;
    double share = 0;  // of the whole that it is a part of
  };

  std::vector<Item> headlines;
  std::vector<Item> payers;
  std::vector<Item> sizes;
  Sheet leaders;                  // the districts, or else the regions, with the most subsidy
  std::vector<Item> assumptions;  // what each would change, and why it is in doubt
  std::string caution;
};

Overview overview_of(const ScenarioMap& map);
Overview overview_of(const Allocation& allocation);

}  // namespace sunlift
