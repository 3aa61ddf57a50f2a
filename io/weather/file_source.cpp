#include "io/weather/file_source.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "engine/core/error.hpp"
#include "io/weather/blocks.hpp"

namespace sunlift {
namespace {

std::pair<double, double> south_then_west(const SourcePoint& point) { return {point.position.lat, point.position.lon}; }

}  // namespace

FileSource::FileSource(Variable variable, std::vector<Part> parts, std::optional<Accumulation> accumulation,
                       std::string origin)
    : variable_(variable), origin_(std::move(origin)) {
  std::map<std::pair<std::vector<double>, std::vector<double>>, std::vector<Part>> by_places;
  for (Part& part : parts) by_places[{part.series->layout.lats, part.series->layout.lons}].push_back(std::move(part));
  for (auto& [places, group] : by_places) groups_.emplace_back(variable, std::move(group), accumulation);
}

std::vector<SourcePoint> FileSource::points(const Box& box) const {
  std::vector<SourcePoint> points;
  for (const DailySeries& group : groups_) {
    const Layout& layout = group.first_series().layout;
    const Selection selection = layout.select(box);
    for (size_t i = 0; i < selection.size(); ++i) points.push_back(layout.point(selection, i));
  }
  if (groups_.size() > 1) {
    std::ranges::stable_sort(points, {}, south_then_west);
    const auto same_place = [](const SourcePoint& a, const SourcePoint& b) { return a.position == b.position; };
    points.erase(std::unique(points.begin(), points.end(), same_place), points.end());
  }
  return points;
}

std::optional<LatLon> FileSource::spacing() const { return groups_.front().first_series().layout.spacing(); }

void FileSource::read(const Box& box, int year, std::span<float> values) const {
  if (groups_.size() == 1) {
    groups_.front().read(groups_.front().first_series().layout.select(box), year, values);
  } else {
    merge(box, year, values);
  }
  if (variable_ == Variable::rain) refuse_running_rain(box, year, values);
}

void FileSource::merge(const Box& box, int year, std::span<float> values) const {
  const std::vector<SourcePoint> all = points(box);
  const int days = days_in_year(year);
  std::ranges::fill(values, no_value);
  std::vector<float> own;
  for (const DailySeries& group : groups_) {
    const Series& series = group.first_series();
    const Selection selection = series.layout.select(box);
    own.resize(days * selection.size());
    group.read(selection, year, own);
    for (size_t i = 0; i < selection.size(); ++i) {
      const SourcePoint point = series.layout.point(selection, i);
      const size_t at = std::ranges::lower_bound(all, south_then_west(point), {}, south_then_west) - all.begin();
      for (int day = 0; day < days; ++day) {
        const float value = own[day * selection.size() + i];
        if (std::isnan(value)) continue;
        if (!std::isnan(values[day * all.size() + at])) {
          throw InputError(
              series.path,
              fmt::format("the date {} at {:g}°N {:g}°E is there twice, here and in another of {}. Remove one.",
                          to_string(Record{year, year}.date(day)), point.position.lat, point.position.lon, origin_));
        }
        values[day * all.size() + at] = value;
      }
    }
  }
}

void FileSource::refuse_running_rain(const Box& box, int year, std::span<const float> values) const {
  std::vector<float> totals(values.size() / days_in_year(year));
  float* const total = totals.data();
  for (size_t start = 0; start < values.size(); start += totals.size()) {
    const float* const day = &values[start];
    for_each_in_blocks(totals.size(), [=](size_t i) { total[i] += std::isnan(day[i]) ? 0 : day[i]; });
  }
  const auto wettest = std::ranges::max_element(totals);
  if (wettest == totals.end() || *wettest <= most_yearly_rain_mm) return;
  const LatLon at = points(box)[wettest - totals.begin()].position;
  throw InputError(
      origin_,
      fmt::format(
          "the rain of {} at {:g}°N {:g}°E adds up to {:.0f} mm, more than has fallen "
          "anywhere. Check the units. If it is a running total, add accumulation = \"monthly\" or \"yearly\" to rain.",
          year, at.lat, at.lon, *wettest));
}

bool FileSource::has(Date date) const {
  return std::ranges::any_of(groups_, [&](const DailySeries& group) { return group.has(date); });
}

std::pair<Date, Date> FileSource::period() const {
  std::pair<Date, Date> whole = groups_.front().period();
  for (const DailySeries& group : groups_) {
    whole = {std::min(whole.first, group.period().first), std::max(whole.second, group.period().second)};
  }
  return whole;
}

std::vector<std::string> FileSource::notes() const { return groups_.front().notes(); }

}  // namespace sunlift
