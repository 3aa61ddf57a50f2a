// One quantity over the cells of a grid, and what a table or a picture needs to know of it.
#pragma once

#include <string>
#include <vector>

namespace sunlift {

struct LayerSpec {
  enum class Kind {
    amount,
    money,     // the unit is the currency
    day,       // of a common year, from 1; past 365 in the next year
    category,  // an index into `classes`
    bits,      // bit n means classes[n]; not drawn
  };

  /// How the values of a region's sized pumps make its total. Those that are NaN are left out.
  enum class Total { none, sum, mean };

  std::string id;     // names its files and columns: lower case, digits and underscores
  std::string title;  // "Subsidy for one pump"
  std::string unit;
  Kind kind = Kind::amount;
  Total total = Total::none;
  int decimals = 2;  // in tables
  std::vector<std::string> classes;
  bool paired = false;  // totals count a pump only if it has a value in every paired layer, so that they compare
};

struct Layer {
  LayerSpec spec;
  std::vector<double> values;  // for each cell of the grid; NaN where there is none
  std::vector<double> scale;   // the values that choose its colours, if it shares them with another layer
};

}  // namespace sunlift
