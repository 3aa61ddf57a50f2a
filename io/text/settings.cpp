#include "io/text/settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <filesystem>

#include "engine/core/names.hpp"
#include "io/text/measures.hpp"

namespace sunlift {
namespace {

std::optional<size_t> as_index(std::string_view key) {
  size_t index = 0;
  const auto [end, error] = std::from_chars(key.begin(), key.end(), index);
  return error == std::errc{} && end == key.end() ? std::optional(index) : std::nullopt;
}

// source = "river" is short for source.type = "river", and must not be lost when the source gets another key.
std::string_view key_of_short_form(const Settings& value) {
  if (!value.is_text() && !value.is_number()) return {};
  const std::string& key = value.key();
  return key == "source" ? "type" : key == "subsidy" ? "rule" : key == "applicant" || key == "designer" ? "name" : "";
}

}  // namespace

std::string describe(Range range) {
  const bool capped = range.high < Range{}.high;
  if (range.low == above_zero.low) return capped ? fmt::format("above 0 and at most {}", range.high) : "above 0";
  if (range.low == any_number.low) return capped ? fmt::format("of at most {}", range.high) : "that is finite";
  return capped ? fmt::format("from {} to {}", range.low, range.high) : fmt::format("of {} or more", range.low);
}

std::vector<std::string> split_key(std::string_view dotted) {
  std::vector<std::string> keys(1);
  for (const char c : dotted) {
    if (c == '.' || c == '[') {
      keys.emplace_back();
    } else if (c != ']' && c != '"') {
      keys.back() += c;
    }
  }
  return keys;
}

Settings::Settings(Kind kind, std::string origin, std::optional<std::string> folder)
    : kind_(kind), origin_(std::move(origin)), folder_(std::move(folder)) {}

Settings Settings::of_table(std::string origin, std::optional<std::string> folder) {
  return {Kind::table, std::move(origin), std::move(folder)};
}

Settings Settings::of_list(std::string origin) { return {Kind::list, std::move(origin), std::nullopt}; }

Settings Settings::of_text(std::string text, std::string origin, std::optional<std::string> folder) {
  Settings value(Kind::text, std::move(origin), std::move(folder));
  value.text_ = std::move(text);
  return value;
}

Settings Settings::of_cell(std::string text, std::string origin, Spelling spelling) {
  Settings value = of_text(std::move(text), std::move(origin));
  value.spelling_ = spelling;
  return value;
}

Settings Settings::of_number(double number, std::string origin) {
  Settings value(Kind::number, std::move(origin), std::nullopt);
  value.number_ = number;
  return value;
}

Settings Settings::of_boolean(bool value, std::string origin) {
  Settings flag(Kind::boolean, std::move(origin), std::nullopt);
  flag.number_ = value ? 1 : 0;
  return flag;
}

void Settings::add(std::string key, Settings value) {
  if (items_.empty()) items_.reserve(4);  // a list of applicants makes millions of small tables
  value.key_ = std::move(key);
  items_.push_back(std::move(value));
}

size_t Settings::replace_text(std::string_view mark, std::string_view text) {
  size_t count = 0;
  for (size_t at = 0; (at = text_.find(mark, at)) != std::string::npos; at += text.size(), ++count)
    text_.replace(at, mark.size(), text);
  for (Settings& item : items_) count += item.replace_text(mark, text);
  return count;
}

void Settings::erase(std::string_view key) {
  std::erase_if(items_, [&](const Settings& item) { return item.key_ == key; });
}

Settings& Settings::entry(std::string_view key, const Settings& value) {
  const std::optional<size_t> index = as_index(key);
  if (index && kind_ == Kind::absent) kind_ = Kind::list;
  if (kind_ == Kind::list) {
    if (!index || *index > items_.size()) {
      value.fail(fmt::format("'{}' is a list of {}, so '{}' names no item. Count from 0, or use * for all of them.",
                             key_, items_.size(), key));
    }
    if (*index < items_.size()) return items_[*index];
  } else {
    if (const std::string_view own = key_of_short_form(*this); !own.empty()) add(std::string(own), *this);
    kind_ = Kind::table;
    const auto found = std::ranges::find(items_, key, &Settings::key_);
    if (found != items_.end()) return *found;
  }
  add(kind_ == Kind::list ? key_ : std::string(key), Settings(Kind::absent, value.origin_, folder_));
  return items_.back();
}

void Settings::set_at(std::span<const std::string> keys, const Settings& value) {
  if (keys.empty()) {
    std::string key = std::move(key_);
    *this = value;
    key_ = std::move(key);
  } else if (keys.front() == "*") {
    if (items_.empty()) value.fail(fmt::format("'{}' has no items for * to stand for. Add one first.", key_));
    for (Settings& item : items_) item.set_at(keys.subspan(1), value);
  } else {
    entry(keys.front(), value).set_at(keys.subspan(1), value);
  }
}

void Settings::set(std::string_view dotted_key, const Settings& value) {
  const std::vector<std::string> keys = split_key(dotted_key);
  if (keys.size() > max_depth || std::ranges::any_of(keys, &std::string::empty)) {
    value.fail(fmt::format("'{}' is not a key. Write it like source.depth_m or plots.0.crop.", dotted_key));
  }
  set_at(keys, value);
}

void Settings::merge(const Settings& over) {
  if (!over) return;
  if ((!is_table() && key_of_short_form(*this).empty()) || !over.is_table()) return set_at({}, over);
  for (const Settings& item : over.items_) entry(item.key_, item).merge(item);
}

const Settings& Settings::operator[](std::string_view key) const {
  static const Settings absent;
  if (kind_ == Kind::absent) return absent;
  expect(Kind::table, "a table of keys");
  const auto found = std::ranges::find(items_, key, &Settings::key_);
  return found == items_.end() ? absent : *found;
}

const Settings& Settings::required(std::string_view key) const {
  const Settings& value = (*this)[key];
  if (!value) fail(fmt::format("'{}' is missing. Add it.", key));
  return value;
}

std::span<const Settings> Settings::items() const {
  if (kind_ == Kind::absent || is_table() || is_list()) return items_;
  return {this, 1};
}

void Settings::allow_only(std::span<const std::string_view> keys) const {
  if (kind_ == Kind::absent) return;
  expect(Kind::table, "a table of keys");
  for (const Settings& item : items_) {
    if (std::ranges::find(keys, item.key_) == keys.end()) {
      throw InputError(item.origin_,
                       unknown_name_message("key", item.key_, std::vector<std::string>(keys.begin(), keys.end())));
    }
  }
}

void Settings::expect(Kind kind, std::string_view wanted) const {
  if (kind_ == kind) return;
  if (kind_ == Kind::absent) fail(fmt::format("a value is missing. Give {}.", wanted));
  const std::string found = is_table() ? "a table" : is_list() ? "a list" : "'" + text() + "'";
  fail(fmt::format("{} will not do here. Give {}.", found, wanted));
}

double Settings::number(Range range) const {
  if (!is_text()) expect(Kind::number, "a number");
  // Without a unit, 60% is 0.6 of a small factor, and 60 of anything else, such as the stage of a district's wells.
  constexpr double largest_factor = 100;
  const bool is_percentage = range.unit.empty() && text_.ends_with('%');
  const std::string_view unit = !is_percentage ? range.unit : range.high <= largest_factor ? share_unit : "%";
  const double value =
      is_text() ? parse([&](const std::string& text) { return parse_measure(text, unit, spelling()); }) : number_;
  if (!(value >= range.low && value <= range.high)) {
    fail(fmt::format("{} is out of range. Give a number {}.", value, describe(range)));
  }
  return value;
}

int Settings::integer(Range range) const {
  constexpr double largest = std::numeric_limits<int>::max();
  const double value = number({std::max(range.low, -largest), std::min(range.high, largest), range.unit});
  if (value != std::floor(value)) fail(fmt::format("{} has a fraction. Give a whole number.", value));
  return static_cast<int>(value);
}

bool Settings::boolean() const {
  if (is_text() || is_number()) {
    const std::string word = is_text() ? fold_name(text_) : text();
    if (word == "true" || word == "yes" || word == "y" || word == "1") return true;
    if (word == "false" || word == "no" || word == "n" || word == "0") return false;
  }
  expect(Kind::boolean, "true or false");
  return number_ != 0;
}

std::string Settings::text() const {
  if (is_number()) return fmt::format("{}", number_);
  if (kind_ == Kind::boolean) return number_ != 0 ? "true" : "false";
  expect(Kind::text, "text in quotes");
  return text_;
}

std::string Settings::path() const {
  expect(Kind::text, "a file name in quotes");
  if (!folder_) fail("a file cannot be named here. Give the values themselves.");
  if (text_.empty()) fail("the file name is empty. Name a file.");
  return (std::filesystem::path(*folder_) / text_).string();
}

int Settings::choice(std::initializer_list<std::string_view> choices) const {
  const std::string folded = fold_name(text());
  const auto* found = std::ranges::find(choices, folded, fold_name);
  if (found == choices.end()) {
    fail(unknown_name_message("value", text(), std::vector<std::string>(choices.begin(), choices.end())));
  }
  return static_cast<int>(found - choices.begin());
}

std::string Settings::place() const {
  if (origin_.ends_with(": " + key_) || (origin_.ends_with("." + key_) && origin_.find(": ") != std::string::npos))
    return origin_;  // a table's cell, under its column's name
  return key_.empty() || origin_.empty() ? origin_ + key_ : origin_ + ": " + key_;
}

void Settings::fail(const std::string& message) const { throw InputError(place(), message); }

}  // namespace sunlift
