#include "io/config/column_meanings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "engine/core/names.hpp"
#include "io/config/keys.hpp"
#include "io/config/read_place.hpp"
#include "io/text/scanner.hpp"
#include "io/text/table_shape.hpp"

namespace sunlift {
namespace {

using Form = ColumnMeaning::Form;

// Of two columns for one key, that with the stronger claim is read.
enum Claim { by_name, by_unit, by_likeness, by_cells, in_group };

struct Target {
  std::string key;
  const Key* row = nullptr;  // null for a key that the table of keys does not list
  bool of_plot = false;
  int claim = by_name;
};

struct Reading {
  ColumnMeaning meaning;
  int claim = by_name;
};

using Claims = std::map<std::string, std::vector<Reading>>;  // by key

std::vector<std::string> words_of(std::string_view heading) {
  std::vector<std::string> words = split(heading, " _-/.,()[]");
  for (std::string& word : words) word = fold_name(word);
  std::erase(words, "");
  return words;
}

// "Borewell/Depth (ft)", whose own name does not speak of water.
bool may_be_bore_depth(std::string_view heading, std::string_view name) {
  const std::string group = fold_name(heading.substr(0, heading.size() - name.size()));
  return is_bare_depth(name) && !mentions(group, {"water"}) &&
         mentions(group, {"bor", "well", "pump", "casing", "pipe", "drill"});
}

class HeadingReader {
 public:
  HeadingReader(const Table& table, std::span<const std::string> further_keys) : table_(table), further_(further_keys) {
    for (const std::string& key : further_keys) add(key, {key});
    for (const Key* key : all_keys().front().children) {
      // A column of people's names is only copied.
      const bool is_one_value = key->type == "table" ? key->short_form == "rule" : key->type != "list";
      if (key->stands_in(Where::site) && is_one_value) add(key->name, {key->name, key});
    }
    for (const Key& key : all_keys()) {
      const bool of_plot = key.name.starts_with("plots.");
      const std::string& name = of_plot ? key.leaf : key.name;
      for (const std::string& alias : key.aliases) add(alias, {name, &key, of_plot});
      for (const std::string& heading : key.headings) add(heading, {name, &key, of_plot, by_likeness});
    }
  }

  [[nodiscard]] Reading read(int column) const {
    const std::string& heading = table_.header()[column];
    const std::string_view name = without_group(heading);
    // Lists hold these under many headings, for other ends: a GPS's height, or the size of the pump that a farm has
    // now.
    if (fold_name(split_heading(name).name) == "hp" || fold_name(name) == "hp" || fold_name(name) == "holding") {
      const bool is_result = std::ranges::count(table_.header(), "pv_wp") > 0;
      if (heading != fold_name(heading) || is_result) {
        return {
            {.column = column,
             .doubt = is_result || fold_name(name) == "holding"
                          ? ""
                          : fmt::format("the column '{}' is only copied. To fix each pump at that size, name it hp.",
                                        heading)}};
      }
    }
    if (is_altitude_name(name) && heading != "altitude_m") {
      if (!fold_name(name).starts_with("elev")) return {{column}};
      return {
          {.column = column,
           .doubt = fmt::format("the column '{}' is only copied, as it may be the height above the sea. If it is the "
                                "rise from the well to the field, name it elevation_m.",
                                heading)}};
    }
    Reading reading = match(column, heading);
    // KoboToolbox's own columns begin with an underscore.
    if (heading.starts_with('_')) reading.claim += in_group;
    if (reading.meaning.key.empty() && reading.meaning.doubt.empty() && name.size() < heading.size()) {
      reading = match(column, name);
      reading.claim += in_group;
      if (reading.meaning.key == "id") return {{column}};
      if (reading.meaning.key == "source.depth_m" && may_be_bore_depth(heading, name)) {
        return {
            {.column = column,
             .doubt = fmt::format("the column '{}' is only copied, as it may be the depth of the bore or the pump. If "
                                  "it is the depth to water, name it so.",
                                  heading)}};
      }
    }
    return reading;
  }

  // Why a column that is not read may have been meant to be. Empty if there is no reason to think so.
  [[nodiscard]] std::string suspicion(int column, const Claims& taken) const {
    const std::string& heading = table_.header()[column];
    if (is_altitude_name(without_group(heading))) return "";
    if (is_further_plot(heading, taken)) {
      return fmt::format("the column '{}' is only copied. Give each further plot a row of its own, with the same id.",
                         heading);
    }
    const Key* key = mistyped(fold_name(heading));
    const std::vector<std::string> words = words_of(without_group(heading));
    for (const auto& [stem, target] : stems_) {
      const bool is_main = key == nullptr && target.row != nullptr && !target.row->flag.empty();
      if (!is_main || taken.contains(target.key) || std::ranges::count(words, stem) == 0) continue;
      if (target.row->type != "number" || has_numbers(column)) key = target.row;
    }
    if (key == nullptr) key = lacking_measure(column, taken);
    if (key == nullptr) return "";
    std::string help = key->help.substr(0, key->help.find(". "));
    if (!key->unit.empty()) help += ", in " + key->unit;
    return fmt::format("the column '{}' is only copied. If it means {}, rename it. ({}.)", heading,
                       key->name.starts_with("plots.") ? key->leaf : key->name, help);
  }

 private:
  // A name such as pipe_length_m folds to the same as the key pipe.length_m.
  void add(std::string_view name, const Target& target) {
    names_[fold_name(name)] = target;
    stems_.try_emplace(fold_name(split_heading(name).name), target);
  }

  [[nodiscard]] static const Target* find(const std::map<std::string, Target>& targets, std::string_view name) {
    const auto found = targets.find(fold_name(name));
    return found == targets.end() ? nullptr : &found->second;
  }

  template <class Test>
  [[nodiscard]] bool any_cell(int column, Test test) const {
    constexpr size_t rows_sampled = 10'000;
    for (size_t row = 0; row < std::min(table_.rows(), rows_sampled); ++row) {
      if (!table_.text(row, column).empty() && test(table_.text(row, column))) return true;
    }
    return false;
  }

  [[nodiscard]] bool has_numbers(int column) const {
    return any_cell(column, [](std::string_view cell) { return is_digit(plain_text(cell).front()); });
  }

  [[nodiscard]] static Reading reading_of(int column, const Target& target, int claim, Form form = Form::plain,
                                          const std::string& unit = "") {
    return {{column, target.key, target.of_plot, form, unit}, std::max(claim, target.claim)};
  }

  // None if the key cannot be in that unit.
  [[nodiscard]] static std::optional<Reading> in_unit(int column, const Target& target, const std::string& unit,
                                                      int claim) {
    const std::string_view type = target.row != nullptr ? std::string_view(target.row->type) : "number";
    if (unit.empty() || (type == "angle" && converts(unit, "degrees"))) return reading_of(column, target, claim);
    const std::string_view wanted = target.row == nullptr      ? money_unit
                                    : target.key == "subsidy"  ? "%"
                                    : target.row->unit.empty() ? share_unit
                                                               : std::string_view(target.row->unit);
    const bool is_number = type == "number" || type == "integer" || target.key == "subsidy";
    if (type == "area" ? !is_area_unit(fold_name(unit)) : !is_number || !converts(unit, wanted)) return std::nullopt;
    const bool is_same = type != "area" && parse_measure("1 " + unit, wanted) == 1;
    return reading_of(column, target, claim, is_same ? Form::plain : Form::measure, unit);
  }

  [[nodiscard]] std::optional<Reading> match_dotted(int column, const std::string& heading) const {
    Heading parts = heading.ends_with(')') ? split_heading(heading) : Heading{heading};
    if (parts.name.find(". ") != std::string::npos || parts.name.ends_with('.'))
      return std::nullopt;  // as in "Pipe. No"
    for (char& c : parts.name) c = c == ' ' ? '_' : is_letter(c) ? static_cast<char>(c | 0x20) : c;
    const std::string section = parts.name.substr(0, parts.name.find('.'));
    const Key* top = section == parts.name || section == "plots" ? nullptr : find_key(section);
    const bool is_further = section != parts.name && std::ranges::count(further_, section) > 0;
    if (!is_further && (top == nullptr || !top->stands_in(Where::site))) return std::nullopt;
    return in_unit(column, {parts.name, find_key(parts.name)}, parts.unit, by_name);
  }

  [[nodiscard]] Reading match(int column, std::string_view heading) const {
    const Heading parts = split_heading(heading);
    const std::string folded = fold_name(heading);
    if (const Target* exact = find(names_, heading)) {
      // Folding drops a % from the heading.
      return in_unit(column, *exact, parts.unit, by_name).value_or(reading_of(column, *exact, by_name));
    }
    if (std::optional<Reading> dotted = match_dotted(column, std::string(heading))) return *dotted;
    if (is_area_unit(folded))
      return reading_of(column, names_.at("area"), by_unit, Form::measure, std::string(heading));
    const Target* stem = find(names_, parts.name);
    if (stem == nullptr) stem = find(stems_, parts.name);
    if (stem != nullptr && !parts.unit.empty())
      return in_unit(column, *stem, parts.unit, by_unit).value_or(Reading{{column}});
    if (stem != nullptr && stem->row != nullptr && has_numbers(column)) {
      if (any_cell(column,
                   [](std::string_view cell) { return is_digit(plain_text(cell).front()) && has_own_unit(cell); })) {
        return reading_of(column, *stem, by_cells, Form::own_units);
      }
      return {{.column = column,
               .doubt =
                   fmt::format("the column '{0}' is only copied, as it names no unit. If it means {1}, add its unit to "
                               "the heading, in brackets.",
                               heading, stem->key)}};
    }
    // "Planting (dd/mm)" and "Crop (फसल)" say more in their brackets, but no unit.
    const Target* labelled = find(names_, heading.substr(0, heading.find('(')));
    const bool is_translation = heading.find_first_of("\xE0") != std::string_view::npos;
    if (labelled != nullptr && labelled->row != nullptr &&
        (labelled->row->type == "date" || (is_translation && labelled->row->type != "number"))) {
      return reading_of(column, *labelled, by_likeness);
    }
    return match_by_cells(column, heading);
  }

  [[nodiscard]] Reading match_by_cells(int column, std::string_view heading) const {
    const std::string folded = fold_name(heading);
    const std::vector<std::string> words = words_of(heading);
    for (const char* axis : {"latitude", "longitude"}) {
      if (!words.empty() && words.back() == axis) return reading_of(column, names_.at(axis), by_likeness);
    }
    if (mentions(folded, {"gps", "point", "location", "coordinate", "latlon", "latlng", "geometry", "wkt"}) &&
        any_cell(column, [](std::string_view cell) { return !split_point(cell).empty(); })) {
      return reading_of(column, names_.at("lat"), by_cells + in_group, Form::point);
    }
    if (mentions(folded, {"unit", "इकाई", "एकाइ"}) &&
        any_cell(column, [](std::string_view cell) { return is_area_unit(fold_name(cell)); })) {
      return reading_of(column, {"area unit", nullptr, true}, by_cells, Form::area_unit);
    }
    return {{column}};
  }

  // "Crop 2" beside "Crop".
  [[nodiscard]] bool is_further_plot(std::string_view heading, const Claims& taken) const {
    std::string name = split_heading(without_group(heading)).name;
    const bool is_numbered = std::erase_if(name, is_digit) > 0;
    const Target* target = find(stems_, name);
    return is_numbered && target != nullptr && target->of_plot && taken.contains(target->key);
  }

  // The area or the depth, if no column gives it and this one has a unit of its kind.
  [[nodiscard]] const Key* lacking_measure(int column, const Claims& taken) const {
    const std::string& unit = table_.unit(column);
    const std::string folded = fold_name(table_.header()[column]);
    if (unit.empty() || mentions(folded, {"accura", "precis"})) return nullptr;
    if (is_area_unit(fold_name(unit))) return taken.contains("area") ? nullptr : names_.at("area").row;
    const double metres = converts(unit, "m") ? parse_measure("1 " + unit, "m") : 0;
    const bool is_lacking = !taken.contains("source.depth_m") && !taken.contains("head_m");
    return is_lacking && metres > 0.3 && metres <= 1 ? &key_named("source.depth_m") : nullptr;
  }

  [[nodiscard]] const Key* mistyped(const std::string& folded) const {
    constexpr size_t longest = 30;
    if (folded.size() < 4 || folded.size() > longest) return nullptr;
    for (const auto& [name, target] : names_) {
      const bool may_be = target.claim == by_name && target.row != nullptr && name.size() > 4;
      if (may_be && edit_distance(folded, name) <= (name.size() > 7 ? 2 : 1)) return target.row;
    }
    // Short names, such as `years` and `cost`, are common in lists that mean nothing by them.
    const Key* key = folded.size() > 6 ? key_meant(folded, all_keys().front(), Where::site) : nullptr;
    const bool is_study_key =
        key != nullptr && key->type != "table" && key_named(split_key(key->name).front()).part == "appraisal";
    return is_study_key ? key : nullptr;
  }

  const Table& table_;
  std::span<const std::string> further_;
  std::map<std::string, Target> names_;  // folded
  std::map<std::string, Target> stems_;  // the same without their units
};

}  // namespace

Settings ColumnMeaning::value(const Table& table, size_t row) const {
  const std::string_view cell = table.text(row, column);
  if (form == Form::plain || cell.empty() || has_own_unit(cell)) return table.setting(row, column);
  if (form == Form::own_units) {
    table.fail(row, column,
               fmt::format("'{}' has no unit, though other cells do. Add one here, or to the heading.", cell));
  }
  return table.measure(row, column, unit);
}

std::vector<ColumnMeaning> read_headings(const Table& table, std::span<const std::string> further_keys) {
  const HeadingReader reader(table, further_keys);
  std::vector<ColumnMeaning> meanings;
  Claims claims;
  for (int column = 0; column < std::ssize(table.header()); ++column) {
    const Reading reading = reader.read(column);
    meanings.push_back(reading.meaning);
    if (!reading.meaning.key.empty()) claims[reading.meaning.key].push_back(reading);
  }
  for (auto& [key, readings] : claims) {
    std::ranges::stable_sort(readings, {}, &Reading::claim);
    const Reading& first = readings.front();
    for (const Reading& other : std::span(readings).subspan(1)) {
      const bool is_repeat =
          std::ranges::count(readings, other.meaning.unit, [](const Reading& r) { return r.meaning.unit; }) > 1;
      if (!is_repeat && area_units_add_up(first.meaning.unit, other.meaning.unit)) continue;
      const int column = other.meaning.column;
      const std::string both = fmt::format("the columns '{}' and '{}' both give {}.",
                                           table.header()[first.meaning.column], table.header()[column], key);
      if (other.claim == first.claim && !is_place_key(key)) {
        throw InputError(table.name(),
                         both + " Remove one." +
                             (first.meaning.of_plot
                                  ? " If they are two plots or seasons, give each a row of its own, with the same id."
                                  : ""));
      }
      const bool is_usual_pair = key == "id" || other.meaning.form == Form::point;
      meanings[column] = {.column = column, .doubt = is_usual_pair ? "" : both + " The first is read."};
    }
  }
  for (ColumnMeaning& meaning : meanings) {
    const bool has_lost = std::ranges::any_of(claims, [&](const auto& claim) {
      return std::ranges::count(claim.second, meaning.column, [](const Reading& r) { return r.meaning.column; }) > 0;
    });
    if (!has_lost && meaning.doubt.empty()) meaning.doubt = reader.suspicion(meaning.column, claims);
  }
  return meanings;
}

std::vector<std::string> split_point(std::string_view text) {
  const bool is_wkt = fold_name(text.substr(0, 5)) == "point";
  std::vector<std::string> parts = split(text.substr(is_wkt ? 5 : 0), " ,;()");
  std::erase(parts, "");
  const auto has_degrees = [](const std::string& part) {
    return try_parse_number(part) ? part.find('.') != std::string::npos : part.find("°") != std::string::npos;
  };
  if (parts.size() < 2 || parts.size() > 4 || !(has_degrees(parts[0]) || has_degrees(parts[1]))) return {};
  if (parts.size() == 4 && parts[1].size() == 1 && is_letter(parts[1][0]))
    return {parts[0] + parts[1], parts[2] + parts[3]};
  return {parts[is_wkt ? 1 : 0], parts[is_wkt ? 0 : 1]};
}

}  // namespace sunlift
