#include "io/config/places/districts.hpp"

#include <fmt/format.h>

#include <utility>

#include "engine/core/names.hpp"
#include "engine/core/recent.hpp"
#include "io/config/calendars.hpp"
#include "io/config/keyed.hpp"
#include "io/config/places/district_tables.hpp"
#include "io/text/stamps.hpp"

namespace sunlift {
namespace {

constexpr Range any_hectares{0, 1e9, "ha"};
constexpr Range any_depth{0, 2000, "m"};
constexpr Range any_percent{0, 100, "%"};

// Rows are spelled as the table of districts is, once they are in a table.
class DistrictNumbers {
 public:
  explicit DistrictNumbers(const Gazetteer& names) {
    for (const Place& place : names.places()) numbers_.emplace(place.parent + "|" + place.name, numbers_.size());
  }
  [[nodiscard]] std::optional<int> find(const std::string& state, const std::string& district) const {
    const auto found = numbers_.find(state + "|" + district);
    return found == numbers_.end() ? std::nullopt : std::optional(found->second);
  }
  [[nodiscard]] int of(const Settings& row) const {
    const std::optional<int> found = find(row.required("state").text(), row.required("district").text());
    if (!found) row["district"].fail("the table of districts has no such row. Spell it as that does.");
    return *found;
  }

 private:
  std::unordered_map<std::string, int> numbers_;
};

LatLon point_of(const Settings& row) {
  return {row.required("lat").parse([](const std::string& text) { return parse_latitude(text); }),
          row.required("lon").parse([](const std::string& text) { return parse_longitude(text); })};
}

void read_farmland(Districts::Facts& facts, const RuleTable& table, const DistrictNumbers& numbers) {
  for (const Settings& row : table.rows()) {
    District& district = facts.districts[numbers.of(row)];
    district.cropped_ha = row.required("cropped_ha").number(any_hectares);
    district.pumped_ha = row.required("pumped_ha").number(any_hectares);
    district.centre = point_of(row);
    district.soil = row["soil"].text_or("");
  }
}

void read_water(Districts::Facts& facts, const RuleTable& table, const DistrictNumbers& numbers) {
  for (const Settings& row : table.rows()) {
    const int index = numbers.of(row);
    District& district = facts.districts[index];
    district.source = Keyed(row.required("type"), "source.type").choice<SourceType>();
    district.water_table_m = row.required("water_table_m").number(any_depth);
    district.drawdown_m = row["drawdown_m"].number_or(0, any_depth);
    district.floor_m = row["floor_m"].number_or(0, any_depth);
    district.lift_m = row["lift_m"].number_or(0, any_depth);
    facts.water_filled[index] = row["filled"].text_or("");
  }
}

void read_farms(Districts::Facts& facts, const RuleTable& table, const DistrictNumbers& numbers) {
  std::unordered_map<std::string, int> known;
  std::map<std::pair<int, Season>, double> season_shares;
  for (const Settings& row : table.rows()) {
    const double share = row.required("share_percent").number(any_percent) / 100;
    if (share == 0) continue;
    const Season season = read_season(row["season"]);
    const bool is_users = table.is_users(row, "planting");
    const auto [cropping, is_new] = known.emplace(
        fmt::format("{}|{}|{}|{}", row["crop"].text(), to_string(season), row["planting"].text_or(""), is_users),
        known.size());
    if (is_new) facts.croppings.push_back({row["crop"], row["season"], row["planting"], is_users});
    const int index = numbers.of(row);
    District& district = facts.districts[index];
    if (district.crops.size() == District::most_crops)
      row.fail(fmt::format("a district's farm may have {} crops. Remove some.", District::most_crops));
    district.crops.push_back({cropping->second, share});
    constexpr double whole = 1.005;
    if (double& sum = season_shares[{index, season}]; std::exchange(sum, sum + share) <= whole && sum > whole) {
      facts.remarks.warnings.push_back(fmt::format(
          "In {}, the {} crops cover more than the holding. To remove a crop, give it a share_percent of 0.",
          district.name, row["season"].text()));
    }
  }
}

void read_holdings(Districts::Facts& facts, const RuleTable& table) {
  constexpr size_t most_classes = 20;
  std::map<std::string, std::vector<District::SizeClass>> by_state;
  for (const Settings& row : table.rows()) {
    std::vector<District::SizeClass>& classes = by_state[row["state"].text()];
    const double share = row.required("share_percent").number(any_percent) / 100;
    if (share > 0) classes.push_back({row.required("area_ha").number({0.001, 1e4, "ha"}) * 1e4, share});
    if (classes.size() > most_classes) row.fail(fmt::format("a state may have {} classes. Join some.", most_classes));
  }
  for (auto& [state, classes] : by_state) {
    double sum = 0;
    for (const District::SizeClass& each : classes) sum += each.share;
    for (District::SizeClass& each : classes) each.share /= sum;
    if (std::abs(sum - 1) < 0.01) continue;
    facts.remarks.warnings.push_back(fmt::format("The classes of holdings in {} add up to {:.4g}%{}", state, 100 * sum,
                                                 sum > 0 ? ", and are scaled to 100%." : ", so it has no farms."));
  }
  for (District& district : facts.districts) district.holdings = by_state[district.state];
}

}  // namespace

Districts::Districts(const CountryEntry& country, Settings files, std::string cache_key)
    : country_(country), files_(std::move(files)), cache_key_(std::move(cache_key)) {
  if (files_.items().empty()) return;
  remarks_ = facts().remarks;
  if (files_["pins"]) std::ignore = pins();
  if (files_["groundwater"]) read_district_table(country_, "groundwater", files_, names(), remarks_);
  if (files_["districts"]) read_district_names(country_, files_, remarks_);
}

std::string Districts::names_key() const { return country_.id + sunlift::cache_key(files_["districts"]); }

const Gazetteer& Districts::names() const {
  return names_.get([&] {
    Remarks told_already;
    return read_district_names(country_, files_, told_already);
  });
}

const Districts::Facts& Districts::facts() const {
  return facts_.get([&] {
    Facts facts;
    for (const Place& place : names().places()) facts.districts.push_back({place.name, place.parent});
    facts.water_filled.resize(facts.districts.size());
    const DistrictNumbers numbers(names());
    const auto table = [&](std::string_view name) {
      return read_district_table(country_, name, files_, names(), facts.remarks);
    };
    read_farmland(facts, table("farmland"), numbers);
    read_water(facts, table("water"), numbers);
    read_farms(facts, table("farms"), numbers);
    read_holdings(facts, table("holdings"));
    return facts;
  });
}

const std::map<int, Districts::Pin>& Districts::pins() const {
  return pins_.get([&] {
    std::map<int, Pin> pins;
    if (!country_.row["pins"]) return pins;
    Remarks remarks;
    const DistrictNumbers numbers(names());
    const RuleTable table = read_district_table(country_, "pins", files_, names(), remarks);
    for (const Settings& row : table.rows())
      pins[row["pin"].integer({0, 1e9})] = {numbers.of(row), point_of(row), static_cast<bool>(row["filled"])};
    return pins;
  });
}

const std::vector<Region>& Districts::outlines() const {
  return outlines_.get([&] {
    const ConfigFile file = country_.file("district_outlines");
    const DistrictNumbers numbers(names());
    std::vector<Region> ordered;
    for (const Place& place : names().places()) ordered.push_back({place.name});
    for (Outline& outline : parse_outlines(file)) {
      const std::optional<int> index = numbers.find(outline.state, outline.region.name);
      if (!index) {
        throw InputError(file.name, fmt::format("the table of districts has no '{}' in '{}'. Spell them alike.",
                                                outline.region.name, outline.state));
      }
      ordered[*index] = std::move(outline.region);
    }
    return ordered;
  });
}

std::shared_ptr<const Districts> read_districts(const CountryEntry& country, const Settings& files) {
  Settings own = Settings::of_table(files.place());
  for (const std::string_view name : district_tables) {
    if (!files[name]) continue;
    if (!country.row[name])
      files[name].fail(fmt::format("{} has no such table. `sunlift list` shows those that it has.", country.id));
    own.add(std::string(name), files[name]);
  }
  if (!country.row["districts"]) return nullptr;
  static const Recent<std::string, Districts> recent(16);
  const std::string key = country.id + cache_key(own);
  return recent.get(key, [&] { return Districts(country, own, key); });
}

}  // namespace sunlift
