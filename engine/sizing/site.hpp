// One farm or water scheme with every name resolved to numbers. A copy costs one allocation, for the plots.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "engine/land/grid.hpp"
#include "engine/simulation/results.hpp"
#include "engine/simulation/usual_seasons.hpp"

namespace sunlift {

inline constexpr double m2_per_acre = 4046.86;

enum class Application { irrigation, drinking };
enum class SourceType { tube_well, open_well, stream, river, pond, lake, tank };
enum class Motor { ac, dc };
enum class PumpType { submersible, surface };

constexpr bool is_well(SourceType type) { return type <= SourceType::open_well; }

struct Plot {
  Calendar calendar;
  double area_m2 = 0;
  double efficiency = 1;  // net need over gross
  double operating_head_m = 0;
  int crop = 0;    // an index into Agronomy::crops, for its name
  int method = 0;  // likewise into Agronomy::methods
  CropLimits limits;
  int puddling_days = 0;  // up to planting, over which the puddling is pumped. 0 leaves it on the day of planting

  // What follow_state() goes by. It leaves a plot without `seasons` alone.
  std::shared_ptr<const UsualSeasons> seasons;
  std::optional<Season> season;          // that was named in place of a day
  MonthDay plain_planting;               // where `seasons` has no day for that
  std::optional<CropTraits> plain_crop;  // where it has no variety; not set if it has none anywhere
  std::optional<int> variety;            // the row of Agronomy::crops that was taken in place of `crop`

  /// Whether follow_state() may change it from one state to the next.
  [[nodiscard]] bool goes_by_state() const { return season || plain_crop; }
  /// Whether its day or its variety was left to the table of calendars.
  [[nodiscard]] bool is_from_calendars() const { return season || variety; }
};

struct Community {
  double population = 0;
  double litres_per_person = 0;  // a day
  double margin = 0;             // shares, not percentages
  double yearly_growth = 0;
  double years = 0;
};

/// Demand as a depth of water over a crop's base period.
struct BasePeriod {
  double depth_cm = 0;
  int days = 0;
  double area_m2 = 0;
  MonthDay planting;
};

struct WaterSource {
  SourceType type = SourceType::tube_well;
  double depth_m = 0;
};

struct Pipe {
  double length_m = 0;
  double diameter_mm = 63;                    // inside
  std::optional<double> suction_diameter_mm;  // in place of diameter_mm
  double roughness_mm = 0;                    // 0 for smooth pipe
  bool is_auto = false;  // each flow gets the smallest usual size that is wide enough, in place of diameter_mm
};

/// What may change in a pump's life. Each that is set adds a scenario to the baseline.
struct Outlook {
  std::optional<double> more_water_percent;
  std::optional<double> deeper_water_percent;
  std::optional<double> target_litres_per_day;
};

/// Who pays what. A share that is not set is the one that the site's state has in SizingTables::states.
struct Subsidy {
  std::optional<double> centre_share = 0;
  std::optional<double> state_share = 0;
  std::optional<double> cap;     // on the whole subsidy, in the country's currency
  std::optional<double> max_hp;  // a larger pump gets the subsidy of one of this size

  // A scheme whose shares go by state takes the other terms of the state too, and the zone's benchmarks.
  bool has_state_terms = false;
  bool has_state_max_hp = false;
  bool is_sc_st = false;  // the applicant is of a scheduled caste or tribe
};

struct Site {
  std::optional<LatLon> location;  // plots need one
  std::optional<int> state;        // an index into SizingTables::states, in place of the one at `location`

  Application application = Application::irrigation;
  std::vector<Plot> plots;
  Need need = Need::rzwb;
  std::optional<double> percentile;  // of the years' peak months, 0..100, in place of the mean year
  Community community;
  std::optional<double> litres_per_day;  // in place of the need of the plots or the community
  double days_per_month = 20;
  double hours_per_day = 6;

  WaterSource source;
  Pipe pipe;
  double lift_m = 0;                       // from the ground at the source up to a reservoir
  double elevation_m = 0;                  // from there up to the highest point of the field
  std::optional<double> operating_head_m;  // in place of the largest among the plots
  std::optional<double> system_loss_m;     // in place of a share of the operating head
  std::optional<double> head_m;            // a known total, in place of all the parts
  double cable_m = 0;

  Motor motor = Motor::ac;
  std::optional<PumpType> pump_type;
  bool printed_rules = false;  // any source but a tube well gets a surface pump, and its depth is capped

  Outlook outlook;
  Subsidy subsidy;
  double price_factor = 1;                // scales every price
  std::optional<BasePeriod> base_period;  // in place of plots; see water_by_base_period()

  std::optional<double> altitude_m;  // above the sea, in place of the cell's
  bool by_month = false;             // sized by what a pump lifts in each month, in place of the manuals' rule
  std::optional<double> hp;          // a fixed size
  bool hp_by_holding = false;        // the size is fixed by SizingTables::holding_sizes
  std::optional<double> holding_m2;  // for that, in place of the land that the plots take
  bool takes_largest = false;        // if it is too large for the biggest subsidised pump, it gets that one

  [[nodiscard]] bool has_fixed_size() const { return hp || hp_by_holding; }
  [[nodiscard]] double area_m2() const {
    double total = base_period ? base_period->area_m2 : 0;
    for (const Plot& plot : plots) total += plot.area_m2;
    return total;
  }
};

}  // namespace sunlift
