#include "io/weather/formats/table_index.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "io/text/scanner.hpp"
#include "io/weather/formats/table_keys.hpp"

namespace sunlift {
namespace {

bool is_units_row(const Table& table) {
  for (int column = 0; column < static_cast<int>(table.header().size()); ++column) {
    const std::string text = plain_text(table.text(0, column));
    if (!text.empty() && is_digit(text.front())) return false;
  }
  return true;
}

}  // namespace

TableIndex::TableIndex(const Table& table, const FileHints& hints) {
  const TimeColumns times(table, hints);
  const PlaceColumns places(table, hints);
  for (const auto& columns : {times.columns(), places.columns()}) {
    for (const std::optional<int> column : columns) key_columns.push_back(column.value_or(-1));
  }
  has_units_row = table.rows() > 0 && is_units_row(table);
  const size_t first_row = has_units_row ? 1 : 0;
  if (table.rows() == first_row) throw InputError(table.name(), "there are no rows below the header. Add them.");

  std::vector<std::int64_t> row_minutes(table.rows());
  std::vector<std::uint32_t> row_stations(table.rows(), no_row);
  std::vector<std::uint32_t> totals;
  std::map<std::pair<double, double>, std::uint32_t> stations;
  for (size_t row = first_row; row < table.rows(); ++row) {
    if (!times.has_time(row) && table.is_labelled_total(row)) {
      totals.push_back(table.line(row));
      continue;
    }
    if (times.starts_table(row))
      throw InputError(table.place(row), "a second table starts here. Keep the days or the hours alone.");
    table.refuse_overflow(row);
    row_minutes[row] = times.minute(row);
    minutes.push_back(row_minutes[row]);
    const LatLon position = places.position(row);
    const auto [station, is_new] = stations.try_emplace({position.lat, position.lon}, stations.size());
    row_stations[row] = station->second;
    if (!is_new) continue;
    layout.lats.push_back(position.lat);
    layout.lons.push_back(position.lon);
    layout.elevations_m.push_back(places.elevation_m(row));
  }
  if (minutes.empty()) throw InputError(table.name(), "there are no rows with a date. Add them.");
  if (!totals.empty())
    notes.push_back(fmt::format("Lines of {} were skipped as totals: {}.", table.name(), brief_lines(totals)));
  std::ranges::sort(minutes);
  minutes.erase(std::unique(minutes.begin(), minutes.end()), minutes.end());

  // Memory goes by places × dates, so that must stay in proportion to the rows.
  constexpr size_t most_slots_per_row = 50;
  if (minutes.size() * stations.size() > most_slots_per_row * table.rows()) {
    throw InputError(table.name(),
                     fmt::format("{} rows fill under 2% of {} places × {} dates. Check that a station keeps "
                                 "its coordinates from row to row.",
                                 table.rows(), stations.size(), minutes.size()));
  }
  rows.assign(minutes.size() * stations.size(), no_row);
  for (size_t row = first_row; row < table.rows(); ++row) {
    if (row_stations[row] == no_row) continue;
    const size_t step = std::ranges::lower_bound(minutes, row_minutes[row]) - minutes.begin();
    std::uint32_t& slot = rows[step * stations.size() + row_stations[row]];
    if (slot != no_row) {
      throw InputError(table.place(row),
                       fmt::format("the date {} is there twice for one place, here and at {}. Remove one.",
                                   ModelCalendar{}.describe(row_minutes[row]), table.place(slot)));
    }
    slot = row;
  }
  if (times.stamps_eve(first_row, minutes, layout.lons.front())) {
    for (std::int64_t& minute : minutes) minute = (divide_down(minute, minutes_per_day) + 1) * minutes_per_day;
    notes.emplace_back(
        "Days that are stamped with their start in UTC, on the evening before, were given their local dates.");
  }
}

}  // namespace sunlift
