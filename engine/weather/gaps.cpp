#include "engine/weather/gaps.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace sunlift {
namespace {

// For each day, the highest value at any point, or NaN. Empty if there is no point.
std::vector<float> highest_values(const WeatherSource& source, const Box& box, Record record) {
  const size_t points = source.points(box).size();
  std::vector<float> highest;
  for (int year = record.first_year; year <= record.last_year && points > 0; ++year) {
    std::vector<float> values(days_in_year(year) * points);
    source.read(box, year, values);
    for (size_t i = 0; i < values.size(); ++i) {
      if (i % points == 0) highest.push_back(values[i]);
      highest.back() = std::fmax(highest.back(), values[i]);
    }
  }
  return highest;
}

}  // namespace

std::vector<std::string> describe_gaps(const WeatherInputs& inputs, const Box& box, Record record) {
  std::vector<std::string> found;
  const auto tell = [&](std::string_view what, size_t days, auto is_gap) {
    int count = 0;
    int longest = 0;
    int last = 0;
    for (int day = 0, run = 0; day < static_cast<int>(days); ++day) {
      run = is_gap(day) ? run + 1 : 0;
      count += std::min(run, 1);
      if (run > longest) std::tie(longest, last) = std::pair(run, day);
    }
    if (count == 0) return;
    found.push_back(fmt::format("{} on {} of the days, at the longest from {} to {}.", what, count,
                                to_string(record.date(last + 1 - longest)), to_string(record.date(last))));
  };
  std::vector<std::vector<float>> values;
  for (const Variable variable : {Variable::tmax, Variable::tmin, Variable::rain}) {
    const std::vector<float>& own = values.emplace_back(highest_values(*inputs.source(variable), box, record));
    tell(fmt::format("{} is missing", name_of(variable)), own.size(), [&](int day) { return std::isnan(own[day]); });
  }
  tell("tmin is above tmax", std::min(values[0].size(), values[1].size()),
       [&](int day) { return values[1][day] > values[0][day]; });
  return found;
}

}  // namespace sunlift
