#include "io/config/list_columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <set>

#include "engine/core/names.hpp"
#include "io/config/doubtful_dates.hpp"
#include "io/config/read_site.hpp"
#include "io/text/layout.hpp"
#include "io/text/scanner.hpp"

namespace sunlift {
namespace {

bool names_people(std::string_view heading) {
  const std::string folded = fold_name(heading);
  return folded == "name" || folded == "नाम" ||
         mentions(folded, {"farmer", "applicant", "beneficiary", "owner", "किसान", "कृषक"});
}

// Whether the order of day and month matters, as it does not in "15 Nov" or 2024-11-15.
bool has_numeric_dates(const Table& list, int column) {
  for (size_t row = 0; row < list.rows(); ++row) {
    const std::string_view cell = list.text(row, column);
    if (cell.find_first_of("-/.") < 3 && std::ranges::none_of(cell, is_letter)) return true;
  }
  return list.shows_date_order(column);
}

}  // namespace

bool is_no_id(std::string_view id) {
  if (id.size() > 4 || std::ranges::any_of(id, is_digit)) return false;
  const std::string folded = fold_name(id);
  return folded.empty() || folded == "na" || folded == "nil" || folded == "none" || folded == "null" || folded == "nan";
}

bool is_rounded_id(std::string_view id) {
  const size_t plus = id.find('+');
  return plus != std::string_view::npos && plus > 1 && (id[plus - 1] | 0x20) == 'e' && is_digit(id.front()) &&
         is_digit(id.back());
}

ListColumns::ListColumns(const Table& list, std::span<const std::string> further_keys)
    : list_(list), meanings_(read_headings(list, further_keys)) {
  for (const ColumnMeaning& meaning : meanings_) {
    if (!meaning.doubt.empty()) warnings_.push_back(meaning.doubt);
    if (meaning.key.empty()) {
      if (!person_ && names_people(list.header()[meaning.column])) person_ = meaning.column;
      continue;
    }
    if (const Key* top = meaning.of_plot ? nullptr : find_key(split_key(meaning.key).front())) {
      changes_country_ =
          changes_country_ || std::ranges::count(country_keys(), top->name) > 0 || top->name == "bigha_m2";
      asks_for_appraisal_ = asks_for_appraisal_ || top->part == "appraisal" || top->part == "inquiry";
    }
    if (meaning.key == "planting")
      std::ranges::move(doubts_about_dates(list, meaning.column), std::back_inserter(warnings_));
    if (meaning.key == "id") {
      id_ = meaning.column;
    } else if (meaning.form == ColumnMeaning::Form::area_unit) {
      area_unit_ = meaning.column;
    } else if (is_place_key(meaning.key)) {
      of_place_.push_back(meaning);
    } else {
      (meaning.key == "area" ? of_area_ : meaning.of_plot ? of_plot_ : of_site_).push_back(meaning);
    }
  }
  // A value such as `subsidy` replaces its whole section, so it goes before the keys within that.
  std::stable_partition(of_site_.begin(), of_site_.end(),
                        [](const ColumnMeaning& meaning) { return meaning.key.find('.') == std::string::npos; });
  if (of_area_.size() > 1) {
    std::ranges::sort(of_area_, std::greater{},
                      [](const ColumnMeaning& part) { return parse_area_m2("1 " + part.unit, Bigha{1e4}); });
  }
  if (of_site_.empty() && of_place_.empty() && of_plot_.empty() && of_area_.empty()) {
    throw InputError(list.name(),
                     fmt::format("no column describes a site. Name them id, lat, lon, crop, area, planting, method, "
                                 "source and depth_m. The columns are: {}.",
                                 brief_list(list.header(), 30)));
  }
}

std::string ListColumns::account() const {
  using Form = ColumnMeaning::Form;
  Rows rows;
  std::vector<std::string> copied;
  for (const ColumnMeaning& meaning : meanings_) {
    const std::string& heading = list_.header()[meaning.column];
    std::string how = meaning.form == Form::point ? "lat and lon" : meaning.key;
    if (meaning.form == Form::measure) how += ", from " + meaning.unit;
    if (meaning.form == Form::own_units) how += ", from each cell's unit";
    if (meaning.key == "area" && of_area_.size() > 1) how += ", added up";
    if (meaning.key == "planting" && list_.spelling(meaning.column).is_sambat) how += ", in Bikram Sambat";
    if (meaning.key == "planting" && has_numeric_dates(list_, meaning.column)) {
      constexpr std::array orders{", with dates in both orders", ", with the day first", ", with the month first"};
      const Spelling dates = list_.spelling(meaning.column);
      const bool follows_file =
          dates.date_order == Spelling::DateOrder::day_first && dates.date_order != dates.hyphen_order;
      how += follows_file ? ", with the month first in 07-01 and the day first in 01/07"
                          : orders.at(static_cast<size_t>(dates.hyphen_order));
    }
    meaning.key.empty() ? copied.push_back("'" + heading + "'") : rows.push_back({heading, "as " + how});
  }
  return aligned(rows, 2) + (copied.empty() ? "" : paragraph("Copied, but not read: " + brief_list(copied, 200) + "."));
}

Settings ListColumns::agreed_value(std::span<const std::uint32_t> rows, const ColumnMeaning& meaning) const {
  const int column = meaning.column;
  std::optional<size_t> first;
  for (const size_t row : rows) {
    const std::string_view text = list_.text(row, column);
    if (text.empty()) continue;
    if (!first) first = row;
    const std::string_view earlier = list_.text(*first, column);
    if (text == earlier) continue;
    const std::optional<double> number = try_parse_number(text, list_.spelling());
    // Folding would make "2.5 m" and "25 m" one.
    const auto stops = [](std::string_view cell) { return std::ranges::any_of(cell, is_digit) ? cell.find('.') : 0; };
    if (number ? number != try_parse_number(earlier, list_.spelling())
               : fold_name(text) != fold_name(earlier) || stops(text) != stops(earlier)) {
      list_.fail(row, column,
                 fmt::format("'{}' differs from '{}' at {}, which has the same id. Make them agree, or use two ids.",
                             text, earlier, list_.place(*first)));
    }
  }
  if (!first) return {};
  return meaning.form == ColumnMeaning::Form::point
             ? Settings::of_text(std::string(list_.text(*first, column)), list_.setting(*first, column).place())
             : meaning.value(list_, *first);
}

std::string ListColumns::doubt_about_names(std::span<const std::uint32_t> rows) const {
  if (!person_) return "";
  const std::string_view first = list_.text(rows.front(), *person_);
  for (const size_t row : rows.subspan(1)) {
    const std::string_view name = list_.text(row, *person_);
    if (name.empty() || first.empty() || name == first || fold_name(name) == fold_name(first)) continue;
    return fmt::format(
        "Lines {} and {} have one id, so they are one site, but differ under '{}'. Give each applicant an id of their "
        "own.",
        list_.line(rows.front()), list_.line(row), list_.header()[*person_]);
  }
  return "";
}

Settings ListColumns::area_of(size_t row) const {
  Settings area;
  for (const ColumnMeaning& part : of_area_) {
    const std::string_view unit = area_unit_ ? list_.text(row, *area_unit_) : "";
    Settings cell = unit.empty() ? part.value(list_, row) : list_.measure(row, part.column, unit);
    if (cell)
      area = area ? Settings::of_cell(area.text() + " " + cell.text(), area.place(), cell.spelling()) : std::move(cell);
  }
  return area;
}

Settings ListColumns::plot_of(size_t row) const {
  list_.refuse_overflow(row);
  Settings plot = Settings::of_table(list_.place(row));
  for (const ColumnMeaning& column : of_plot_) {
    Settings cell = column.value(list_, row);
    if (cell) plot.add(column.key, std::move(cell));
  }
  if (Settings area = area_of(row)) plot.add("area", std::move(area));
  return plot;
}

Settings ListColumns::site(std::span<const std::uint32_t> rows, const Settings& defaults,
                           const Settings& default_plot) const {
  Settings site = Settings::of_table(list_.place(rows.front()));
  for (const Settings& item : defaults.items()) site.add(item.key(), item);

  Settings plots = Settings::of_list("");
  for (const size_t row : rows) {
    Settings plot = plot_of(row);
    if (plot.items().empty()) continue;
    for (const Settings& item : default_plot.items()) {
      if (!plot[item.key()]) plot.add(item.key(), item);
    }
    plots.add("", std::move(plot));
  }
  if (!plots.items().empty()) {
    site.erase("plots");
    site.add("plots", std::move(plots));
  }

  for (const ColumnMeaning& column : of_site_) {
    Settings value = agreed_value(rows, column);
    if (!value) continue;
    if (column.form == ColumnMeaning::Form::point) {
      const std::vector<std::string> axes = split_point(value.text());
      if (axes.empty()) value.fail(fmt::format("'{}' is not a point. Write it like \"25.62 85.12\".", value.text()));
      site.set("lat", Settings::of_text(axes[0], value.place()));
      site.set("lon", Settings::of_text(axes[1], value.place()));
    } else if (column.key.find('.') == std::string::npos && !site[column.key]) {
      site.add(column.key, std::move(value));
    } else {
      site.set(column.key, value);
      // A row's share of subsidy leaves the limits of the defaults as they are.
      for (const Settings& limit :
           column.key == "subsidy" ? defaults["subsidy"].items() : std::span<const Settings>()) {
        if (limit.key() == "cap" || limit.key() == "max_hp") site.set("subsidy." + limit.key(), limit);
      }
    }
  }
  for (const ColumnMeaning& column : of_place_) {
    // Beside coordinates these are labels, which may differ from plot to plot.
    const Settings value = agreed_value(site["lat"] ? rows.first(1) : rows, column);
    if (!value || is_no_id(value.text())) continue;
    for (const Settings& item : defaults.items()) {
      if (is_place_key(item.key()) && site[item.key()].place() == item.place()) site.erase(item.key());
    }
    site.set(column.key, value);
  }
  return site;
}

SiteRows::SiteRows(const Table& list, std::optional<int> id_column, std::span<const std::uint32_t> skipped)
    : rows_(list.rows() - skipped.size()) {
  constexpr std::uint32_t no_site = ~0U;
  std::vector<std::uint32_t> site_of_row(list.rows());
  for (const std::uint32_t row : skipped) site_of_row[row] = no_site;
  std::unordered_map<std::string_view, std::uint32_t> site_of_id(id_column ? list.rows() : 0);
  for (size_t row = 0; row < list.rows(); ++row) {
    if (site_of_row[row] == no_site) continue;
    const std::string_view id = id_column ? list.text(row, *id_column) : "";
    const auto next = static_cast<std::uint32_t>(starts_.size());
    site_of_row[row] = is_no_id(id) || is_rounded_id(id) ? next : site_of_id.try_emplace(id, next).first->second;
    if (site_of_row[row] == next) starts_.push_back(0);
    ++starts_[site_of_row[row]];
  }
  starts_.push_back(0);
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  for (size_t row = list.rows(); row-- > 0;) {
    if (site_of_row[row] != no_site) rows_[--starts_[site_of_row[row]]] = row;
  }
}

std::vector<std::string> ListColumns::header(std::span<const std::string_view> results,
                                             std::span<const std::string> further) const {
  std::vector<std::string> names{"id"};
  names.insert(names.end(), results.begin(), results.end());
  names.insert(names.end(), further.begin(), further.end());
  std::set<std::string> taken;
  for (const std::string& name : names) taken.insert(fold_name(name));
  for (int column = 0; column < std::ssize(list_.header()); ++column) {
    const std::string& name = list_.header()[column];
    if (column != id_) names.push_back(taken.contains(fold_name(name)) ? "input_" + name : name);
  }
  return names;
}

void ListColumns::write_id(TableWriter& out, std::span<const std::uint32_t> rows, size_t site) const {
  id_ ? out.text(list_.text(rows.front(), *id_)) : out.number(static_cast<double>(site + 1));
}

std::string_view ListColumns::cell_under(std::string_view heading, std::span<const std::uint32_t> rows) const {
  const auto column = std::ranges::find(list_.header(), heading);
  return column == list_.header().end() ? ""
                                        : list_.text(rows.front(), static_cast<int>(column - list_.header().begin()));
}

void ListColumns::copy_cells(TableWriter& out, std::span<const std::uint32_t> rows) const {
  for (int column = 0; column < std::ssize(list_.header()); ++column) {
    if (column == id_) continue;
    std::string_view only;
    const bool agree = std::ranges::all_of(rows, [&](size_t row) {
      const std::string_view text = list_.text(row, column);
      if (only.empty()) only = text;
      return text.empty() || text == only;
    });
    std::string all;
    for (size_t i = 0; !agree && i < rows.size(); ++i)
      all.append(i == 0 ? "" : " | ").append(list_.text(rows[i], column));
    out.text(agree ? only : all);
  }
}

}  // namespace sunlift
