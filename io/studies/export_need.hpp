// The job of `export`: one crop's gross need in a file that GIS and climate tools can use.
#pragma once

#include <string>

#include "engine/core/remarks.hpp"
#include "engine/simulation/demand_table.hpp"
#include "io/text/settings.hpp"

namespace sunlift {

struct ExportSummary {
  std::string title;
  int cells = 0;
  int not_grown = 0;
  double mean_mm = 0;  // of a year, over those cells
  Remarks remarks;
};

/// `site` has one plot, which needs no area. The name's ending chooses NetCDF, GeoTIFF or CSV.
ExportSummary export_need(Settings site, const DemandTable& table, const std::string& path);

}  // namespace sunlift
