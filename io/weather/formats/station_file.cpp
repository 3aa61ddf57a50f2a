#include "io/weather/formats/station_file.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/core/error.hpp"
#include "engine/core/names.hpp"
#include "io/text/scanner.hpp"

namespace sunlift {

void ColumnSeries::read(const Selection& selection, size_t first, std::span<float> values) const {
  const float* step = &cells[first * layout.lons.size()];
  for (auto out = values.begin(); out != values.end(); step += layout.lons.size()) {
    for (const size_t station : selection.columns) *out++ = step[station];
  }
}

std::string ColumnSeries::place(size_t step, size_t column) const {
  const std::uint32_t line = (*lines)[step * layout.lons.size() + column];
  return line == 0 ? Series::place(step, column) : fmt::format("{}:{}: {}", path, line, field.name);
}

// "DNA", data not available, is how Nepal's Department of Hydrology and Meteorology marks a gap, and "T" a trace.
float weather_value(std::string_view cell, bool is_rain, Spelling spelling) {
  constexpr double largest = std::numeric_limits<float>::max();
  if (const std::optional<double> number = try_parse_number(cell, spelling)) {
    return static_cast<float>(std::clamp(*number, -largest, largest));
  }
  constexpr std::array<std::string_view, 10> missing{"",   "na", "nan",     "null", "none",
                                                     "nd", "m",  "missing", "dna",  "nodata"};
  const std::string word = fold_name(plain_text(cell));
  if (std::ranges::find(missing, word) != missing.end()) return no_value;
  if (is_rain && (word == "t" || word == "tr" || word == "trace" || word == "nil")) return 0;
  throw InputError(fmt::format("'{}' is not a number. Correct it, or leave the cell empty if it is not known.", cell));
}

std::vector<std::string_view> words_in(std::string_view line) {
  const auto is_gap = [](char c) { return c == ' ' || c == '\t' || c == ',' || c == '\r' || c == '\n'; };
  std::vector<std::string_view> words;
  for (take_while(line, is_gap); !line.empty(); take_while(line, is_gap)) {
    words.push_back(take_while(line, [&](char c) { return !is_gap(c); }));
  }
  return words;
}

StationFile::StationFile(std::string name, const FileHints& hints, const std::optional<LatLon>& own_position,
                         const std::optional<double>& elevation_m) {
  path = std::move(name);
  is_table = true;
  const std::optional<LatLon>& position = hints.position ? hints.position : own_position;
  if (!position) throw InputError(path, std::string(place_is_missing));
  layout_ = {false, {position->lat}, {position->lon}, {hints.elevation_m ? hints.elevation_m : elevation_m}};
}

void StationFile::add(const Field& field, Date date, float value, std::uint32_t line) {
  constexpr size_t most_fields = 100;
  const size_t index = std::ranges::find(fields, field.name, &Field::name) - fields.begin();
  if (index == most_fields) throw InputError(fmt::format("there are over {} columns. Remove some.", most_fields));
  if (index == fields.size()) {
    fields.push_back(field);
    days_.emplace_back();
  }
  if (const auto [earlier, is_new] = days_[index].try_emplace(day_number(date), value, line); !is_new) {
    throw InputError(fmt::format("the date {} is there twice, here and on line {}. Remove one.", to_string(date),
                                 earlier->second.second));
  }
}

std::shared_ptr<Series> StationFile::open(const Field& field, Variable /*variable*/) const {
  auto series = std::make_shared<ColumnSeries>();
  auto lines = std::make_shared<std::vector<std::uint32_t>>();
  for (const auto& [day, entry] : days_[std::ranges::find(fields, field.name, &Field::name) - fields.begin()]) {
    series->minutes.push_back(std::int64_t{day} * minutes_per_day);
    series->cells.push_back(entry.first);
    lines->push_back(entry.second);
  }
  series->path = path;
  series->field = field;
  series->layout = layout_;
  series->lines = std::move(lines);
  return series;
}

void for_each_line(std::string_view text, const std::string& path,
                   const std::function<void(std::string_view, std::uint32_t)>& read) {
  for (std::uint32_t number = 1; !text.empty(); ++number) {
    const std::string_view line = take_while(text, [](char c) { return c != '\n' && c != '\r'; });
    text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<size_t>(text.size(), 1));
    try {
      if (!trimmed(line).empty()) read(line, number);
    } catch (const InputError& error) {
      if (error.has_place()) throw;
      throw InputError(fmt::format("{}:{}", path, number), error.what());
    }
  }
}

}  // namespace sunlift
