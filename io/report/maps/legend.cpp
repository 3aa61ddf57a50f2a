#include "io/report/maps/legend.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <span>

#include "io/report/programme/sheets.hpp"

namespace sunlift {
namespace {

using Classes = std::vector<Legend::Class>;
using Ramp = std::span<const std::uint32_t>;

constexpr double endless = std::numeric_limits<double>::infinity();

// ColorBrewer's YlGnBu, Oranges and Blues (Cynthia Brewer), and Paul Tol's muted scheme.
constexpr std::array<std::uint32_t, 7> amount_ramp{0xEDF8B1, 0xC7E9B4, 0x7FCDBB, 0x41B6C4,
                                                   0x1D91C0, 0x225EA8, 0x0C2C84};
constexpr std::array<std::uint32_t, 4> rise_ramp{0xFDD0A2, 0xFD8D3C, 0xD94801, 0x7F2704};
constexpr std::array<std::uint32_t, 4> fall_ramp{0xC6DBEF, 0x6BAED6, 0x2171B5, 0x08306B};
constexpr std::array<std::uint32_t, 13> category_colours{0xDDEBDD, 0x882255, 0x44AA99, 0x332288, 0xDDCC77,
                                                         0xCC6677, 0x117733, 0xAA4499, 0x999933, 0x88CCEE,
                                                         0xEE8866, 0x0077BB, 0x222222};
constexpr draw::Colour zero_colour{0xFFFBEB};

void paint(std::span<Legend::Class> classes, Ramp ramp) {
  for (size_t i = 0; i < classes.size(); ++i) {
    const double along = classes.size() > 1 ? static_cast<double>(i) / (classes.size() - 1) : 0.45;
    const double at = along * (ramp.size() - 1);
    const size_t left = std::min(static_cast<size_t>(at), ramp.size() - 2);
    std::uint32_t rgb = 0;
    for (const unsigned shift : {16U, 8U, 0U}) {
      rgb |= static_cast<std::uint32_t>(
                 std::lround(std::lerp(ramp[left] >> shift & 0xFFU, ramp[left + 1] >> shift & 0xFFU, at - left)))
             << shift;
    }
    classes[i].colour = {rgb};
  }
}

// To two figures at least, and to as many more as tell values apart over `range`.
std::string short_number(double value, double range) {
  const double finest =
      std::min(range > 0 ? range / 100 : std::abs(value) / 100, value == 0 ? 1 : std::abs(value) / 10);
  std::string text = grouped(value, finest > 0 ? std::min(decimals_for(finest), 6) : 0);
  if (text.find('.') == std::string::npos) return text;
  text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text;
}

std::string day_words(double day) {
  const MonthDay date = month_day_of(day);
  return fmt::format("{} {}", date.day, month_names[date.month - 1]);
}

// Round numbers between the classes. They rise evenly, or by multiples if the values are far from even.
std::vector<double> round_breaks(std::span<const double> sorted, size_t most) {
  double low = sorted[sorted.size() / 50];
  double high = sorted[sorted.size() - 1 - sorted.size() / 50];
  if (high - low <= 1e-9 * std::abs(high)) std::tie(low, high) = std::pair(sorted.front(), sorted.back());
  const double median = sorted[sorted.size() / 2];
  std::vector<double> breaks;
  if (sorted.front() > 0 && high > 4 * median) {
    for (double at = round_step(std::max(low, median / 20) * 1.001); at < high; at = round_step(at * 1.001))
      breaks.push_back(at);
    if (breaks.size() >= most) breaks.erase(breaks.begin(), breaks.end() - (most - 1));
    if (breaks.size() >= most / 2) return breaks;
  }
  for (double step = round_step((high - low) / most);; step = round_step(step * 1.001)) {
    breaks.clear();
    const double first = std::floor(low / step) + 1;
    for (size_t i = 0; i < most && (first + i) * step <= high; ++i) breaks.push_back((first + i) * step);
    if (breaks.size() < most) return breaks;
  }
}

// One class for each value if they are few, and otherwise ranges.
template <class Words>
Classes classes_for(std::span<const double> sorted, size_t most, Words words) {
  std::vector<double> distinct;
  Classes classes;
  for (size_t i = 0; i < sorted.size() && distinct.size() <= most; ++i) {
    if (i > 0 && (sorted[i] == sorted[i - 1] || words(sorted[i]) == classes.back().label)) continue;
    if (i > 0) classes.back().below = sorted[i - 1] / 2 + sorted[i] / 2;
    distinct.push_back(sorted[i]);
    classes.push_back({endless, words(sorted[i])});
  }
  if (distinct.size() <= most) return classes;
  classes.clear();
  const std::vector<double> breaks = round_breaks(sorted, most);
  if (breaks.empty()) return {{endless, words(sorted.front()) + " to " + words(sorted.back())}};
  for (size_t i = 0; i < breaks.size(); ++i) {
    classes.push_back(
        {breaks[i], i == 0 ? "under " + words(breaks[i]) : words(breaks[i - 1]) + " to " + words(breaks[i])});
  }
  const std::string last = words(breaks.back());
  classes.push_back({endless, last == words(sorted.back()) ? last : last + " or more"});
  return classes;
}

Classes category_classes(const LayerSpec& spec, std::vector<double> sorted) {
  sorted.erase(std::unique(sorted.begin(), sorted.end()), sorted.end());
  Classes classes;
  for (const double value : sorted) {
    const auto index = static_cast<size_t>(value);
    std::string label = spec.classes.at(index);
    std::ranges::replace(label, '_', ' ');
    classes.push_back({value + 0.5, std::move(label), {category_colours[index % category_colours.size()]}});
  }
  return classes;
}

template <class Words>
Classes difference_classes(std::span<const double> sorted, double nil, Words words) {
  constexpr size_t most_a_side = 5;
  std::vector<double> falls;
  for (const double value : sorted) {
    if (value < -nil) falls.push_back(-value);
  }
  std::ranges::reverse(falls);
  Classes down = classes_for(falls, most_a_side, words);
  Classes up = classes_for(std::span(std::ranges::upper_bound(sorted, nil), sorted.end()), most_a_side, words);
  paint(down, fall_ramp);
  paint(up, rise_ramp);
  Classes classes;
  for (size_t i = down.size(); i-- > 0;) {
    classes.push_back(
        {i == 0 ? -nil : std::nextafter(-down[i - 1].below, 0.0), "down " + down[i].label, down[i].colour});
  }
  classes.push_back({std::nextafter(nil, endless), "no change", zero_colour});
  for (const Legend::Class& each : up) classes.push_back({each.below, "up " + each.label, each.colour});
  return classes;
}

}  // namespace

Legend::Legend(const Layer& layer, bool is_difference) : unit(layer.spec.unit) {
  std::vector<double> sorted;
  std::ranges::copy_if(is_difference || layer.scale.empty() ? layer.values : layer.scale, std::back_inserter(sorted),
                       [](double value) { return std::isfinite(value); });
  if (sorted.empty()) return;
  std::ranges::sort(sorted);
  const LayerSpec& spec = layer.spec;
  if (spec.kind == LayerSpec::Kind::category) {
    classes = category_classes(spec, std::move(sorted));
    return;
  }
  const MoneyUnit money(spec.kind == LayerSpec::Kind::money ? std::max(-sorted.front(), sorted.back()) : 0, unit);
  unit = spec.kind == LayerSpec::Kind::day ? "Planting date" : money.name;
  const auto words = [&](double value) {
    return spec.kind == LayerSpec::Kind::day
               ? day_words(value)
               : short_number(value / money.size, (sorted.back() - sorted.front()) / money.size);
  };
  const double nil = std::pow(10, -spec.decimals) / 2;
  if (is_difference) {
    classes = difference_classes(sorted, nil, words);
    return;
  }
  constexpr size_t most = 10;
  const bool has_zero = sorted.front() == 0;
  classes = classes_for(std::span(has_zero ? std::ranges::upper_bound(sorted, 0.0) : sorted.begin(), sorted.end()),
                        most, words);
  paint(classes, amount_ramp);
  if (has_zero) classes.insert(classes.begin(), {std::numeric_limits<double>::min(), "none", zero_colour});
  if (spec.kind != LayerSpec::Kind::day) return;
  for (Class& each : classes) {
    if (each.label.starts_with("under ")) each.label.replace(0, 5, "before");
    if (each.label.ends_with(" or more")) each.label.replace(each.label.size() - 4, 4, "later");
  }
}

size_t Legend::class_of(double value) const {
  return std::min<size_t>(std::ranges::upper_bound(classes, value, {}, &Class::below) - classes.begin(),
                          classes.size() - 1);
}

}  // namespace sunlift
