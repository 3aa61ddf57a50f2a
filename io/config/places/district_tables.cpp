#include "io/config/places/district_tables.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <filesystem>
#include <set>

#include "engine/core/index_by_name.hpp"
#include "io/config/agronomy_tables.hpp"
#include "io/config/places/region_synonyms.hpp"
#include "io/text/scanner.hpp"
#include "io/text/table.hpp"

namespace sunlift {
namespace {

using Tier = Gazetteer::Level;

RuleTable builtin_district_table(const CountryEntry& country, std::string_view name) {
  return {country.file(name), name == "farms" ? 4U : name == "pins" ? 1U : 2U};
}

Gazetteer names_in(const RuleTable& table) {
  const auto list = [](const Settings& cell) { return cell ? split(cell.text(), "|") : std::vector<std::string>(); };
  std::vector<Place> places;
  for (const Settings& row : table.rows()) {
    places.push_back({row["district"].text(), row["state"].text(), list(row["aliases"]), list(row["former_state"]),
                      list(row["formerly"]), row["formed"] ? row["formed"].integer({0, 9999}) : 0});
  }
  return gazetteer_of(std::move(places));
}

// So that a row for rice changes the row for paddy. A crop of the user's own stays as it is.
Settings crop_id(const Settings& name) {
  const std::vector<std::vector<std::string>>& presets = key_named("preset").choices;
  for (auto preset = presets.rbegin(); preset != presets.rend(); ++preset) {
    const std::vector<Crop>& crops = preset_agronomy(Preset(Settings::of_text(preset->front(), ""))).crops;
    if (const std::optional<int> crop = find_by_name(crops, name.text()))
      return Settings::of_text(crops[*crop].id, name.place());
  }
  return name;
}

// A user's rows, on their way into a table.
class UsersRows {
 public:
  UsersRows(RuleTable& table, const Gazetteer& names, Remarks& remarks)
      : table_(table), names_(names), remarks_(remarks) {}

  void apply(const Settings& path) {
    const Table file = Table::from_file(path.path(), {table_.columns()});
    remarks_.add({.warnings = file.remarks().warnings});
    if (file.rows() > table_.most_rows())
      path.fail(fmt::format("this table holds at most {} rows. Remove some.", table_.most_rows()));
    for (size_t row = 0; row < file.rows(); ++row) rows_.push_back(table_.values_of(file, row));
    for (Settings& values : rows_) {
      if (values["crop"]) values.set("crop", crop_id(values["crop"]));
    }
    has_column("district") ? apply_by_district() : apply_by_state();
    const std::string name = std::filesystem::path(file.name()).filename();
    if (!respelled_.empty()) remarks_.notes.push_back(fmt::format("{}: read {}.", name, brief_list(respelled_, 200)));
    if (shared_.empty()) return;
    remarks_.notes.push_back(
        fmt::format("{}: rows for old districts are shared with {}.", name, brief_list(shared_, 200)));
  }

 private:
  [[nodiscard]] bool has_column(std::string_view name) const { return std::ranges::count(table_.columns(), name) > 0; }

  Gazetteer::Match matched(const Settings& name, Tier level, const std::string& state = "") {
    Gazetteer::Match match = names_.find(name.text(), level, state);
    if (match.regions.empty()) name.fail(no_such_place(names_, match, name.text(), level, state));
    if (!match.exact) add_once(respelled_, fmt::format("'{}' as '{}'", name.text(), match.name));
    return match;
  }

  void doubt_share(const Settings& values) {
    const Settings& share = values["share_percent"];
    const double percent = share ? share.number({0, 100, "%"}) : 100;
    if (percent == 0 && !table_.row_like(values)) {
      remarks_.warnings.push_back(
          fmt::format("{}: there is no such row to remove. `sunlift list` shows those that there are.", share.place()));
    } else if (percent > 0 && percent <= 1 && !share.text().ends_with('%')) {
      remarks_.warnings.push_back(
          fmt::format("{}: this is read as {:g}%. If it is a fraction, multiply it by 100.", share.place(), percent));
    }
  }

  void put(const Settings& values) {
    doubt_share(values);
    if (!taken_.insert(table_.key_of(values)).second) {
      remarks_.warnings.push_back(fmt::format(
          "{}: this row is for the same thing as an earlier one, and replaces it. Remove one.", values.place()));
    }
    table_.apply_row(values);
  }

  void apply_by_state() {
    for (Settings& values : rows_) {
      const std::string state = matched(values.required("state"), Tier::parent).name;
      values.set("state", Settings::of_text(state, values["state"].place()));
      put(values);
    }
  }

  [[nodiscard]] Settings placed(Settings values, int district) const {
    values.set("state", Settings::of_text(names_.places()[district].parent, values.place()));
    values.set("district", Settings::of_text(names_.places()[district].name, values.place()));
    return values;
  }

  void apply_by_district() {
    std::vector<int> entries;
    std::vector<std::vector<const Settings*>> entry_rows;
    std::map<int, size_t> positions;
    // A PIN lies in one district, and a district's own names are no other's.
    const bool is_shared = !has_column("pin") && !has_column("aliases");
    for (const Settings& values : rows_) {
      if (has_column("pin") && !values["district"]) {
        put(values);
        continue;
      }
      const Settings& name = values.required("district");
      const Gazetteer::Match match = matched(name, Tier::region, values["state"].text_or(""));
      if (!is_shared && match.regions.size() > 1) name.fail("this district has been divided. Name one of today's.");
      if (!is_shared) {
        put(placed(values, match.regions.front()));
        continue;
      }
      const auto [position, is_new] = positions.emplace(match.entry, entries.size());
      if (is_new) entries.push_back(match.entry);
      entry_rows.resize(entries.size());
      entry_rows[position->second].push_back(&values);
    }
    std::vector<std::vector<int>> heirs(entries.size());
    for (int district = 0; const int entry : names_.covered_by(entries)) {
      if (entry >= 0) heirs[entry].push_back(district);
      if (entry >= 0 && entries[entry] != district) shared_.push_back(names_.places()[district].name);
      ++district;
    }
    for (size_t i = 0; i < entries.size(); ++i) {
      if (heirs[i].empty()) entry_rows[i].front()->fail("its successors all have rows of their own. Remove it.");
      for (const Settings* values : entry_rows[i]) share(*values, heirs[i]);
    }
  }

  // Areas and volumes are divided as the built-in ones are, and each successor keeps its own centre.
  void share(const Settings& values, const std::vector<int>& heirs) {
    std::vector<Settings> parts;
    parts.reserve(heirs.size());
    for (const int district : heirs) parts.push_back(placed(values, district));
    for (const Settings& cell : heirs.size() > 1 ? values.items() : std::span<const Settings>()) {
      if (cell.key() == "lat" || cell.key() == "lon") {
        for (Settings& part : parts) part.erase(cell.key());
      }
      if (!cell.key().ends_with("_ha") && !cell.key().ends_with("_ham")) continue;
      constexpr double even = 1e-9;  // so that successors with nothing share alike
      const auto builtin = [&](const Settings& part) { return table_.row_like(part)[cell.key()].number_or(0) + even; };
      double whole = 0;
      for (const Settings& part : parts) whole += builtin(part);
      const double amount = cell.number({0, 1e12, cell.key().ends_with("_ha") ? "ha" : ""});
      for (Settings& part : parts)
        part.set(cell.key(), Settings::of_number(amount * builtin(part) / whole, cell.place()));
    }
    for (const Settings& part : parts) put(part);
  }

  RuleTable& table_;
  const Gazetteer& names_;
  Remarks& remarks_;
  std::vector<Settings> rows_;
  std::set<std::string> taken_;
  std::vector<std::string> respelled_;
  std::vector<std::string> shared_;
};

}  // namespace

RuleTable read_district_table(const CountryEntry& country, std::string_view name, const Settings& files,
                              const Gazetteer& names, Remarks& remarks) {
  RuleTable table = builtin_district_table(country, name);
  if (files[name]) UsersRows(table, names, remarks).apply(files[name]);
  return table;
}

Gazetteer read_district_names(const CountryEntry& country, const Settings& files, Remarks& remarks) {
  Gazetteer builtin = names_in(builtin_district_table(country, "districts"));
  if (!files["districts"]) return builtin;
  return names_in(read_district_table(country, "districts", files, builtin, remarks));
}

NamedDistricts districts_named(const Settings& name, const Gazetteer& names) {
  const std::string text = name.text();
  const Gazetteer::Match state = names.find(text, Tier::parent);
  Gazetteer::Match match = names.find(text, Tier::region);
  const bool has_two_parts = text.find_first_of(",/") != std::string::npos;
  if (state.entry >= 0 && (state.exact || (!has_two_parts && !(match.entry >= 0 && match.exact)))) return {state, true};
  std::vector<std::string> parts = split(text, ",/");
  if (text.find(',') == std::string::npos) std::ranges::reverse(parts);
  if (parts.size() != 2 || !names.knows_parent(parts[1])) parts = {text, ""};
  match = names.find(parts[0], Tier::region, parts[1]);
  if (match.entry >= 0) return {match};
  const auto distance = [&](Tier level) {
    const std::vector<Gazetteer::Near> near = names.nearest(parts[0], level, {}, 1);
    return near.empty() ? longest_place_name : near.front().distance;
  };
  const bool is_like_state = !match.ambiguous && parts[1].empty() && distance(Tier::parent) <= distance(Tier::region) &&
                             distance(Tier::parent) < longest_place_name;
  name.fail(no_such_place(names, match, parts[0], is_like_state ? Tier::parent : Tier::region, parts[1]));
}

std::string no_such_place(const Gazetteer& names, const Gazetteer::Match& match, std::string_view name, Tier level,
                          std::string_view parent) {
  const std::string shown(name.size() > longest_place_name ? "…" : name);
  if (match.ambiguous)
    return fmt::format("'{}' could be '{}'. Write one of those.", shown, fmt::join(match.rivals, "' or '"));
  const bool is_district = level == Tier::region;
  std::vector<std::string> near;
  if (!parent.empty()) {
    const Gazetteer::Match elsewhere = names.find(name, level);
    near = elsewhere.entry >= 0 ? std::vector{names.full_name(elsewhere.entry)} : elsewhere.rivals;
  }
  for (const Gazetteer::Near& each : names.nearest(name, level, parent, 3))
    add_once(near, each.parent.empty() ? each.name : each.name + ", " + each.parent);
  return fmt::format("no {} is named '{}'{}. {}`sunlift list districts` shows them all.",
                     is_district ? "district" : "state or province", shown,
                     parent.empty() ? "" : fmt::format(" in '{}'", parent.substr(0, longest_place_name)),
                     near.empty() ? "" : fmt::format("The nearest names are '{}'. ", fmt::join(near, "', '")));
}

}  // namespace sunlift
