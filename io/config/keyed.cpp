#include "io/config/keyed.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/core/names.hpp"

namespace sunlift {
namespace {

const Settings no_setting;

[[noreturn]] void refuse_key(const Settings& item, const Key& section, Where where) {
  constexpr std::array configs{"a site", "a scenario", "a region", "a what-if", "a run", "a field test"};
  if (const Key* key = section.child(item.key())) {
    item.fail(fmt::format("this cannot stand in {}. It is for: {}. Remove it.", configs.at(static_cast<size_t>(where)),
                          brief_list(key->places)));
  }
  std::string message = fmt::format("unknown key '{}'.", item.key());
  if (const Key* meant = key_meant(item.key(), section, where)) {
    message += fmt::format(" Did you mean '{}'?", section.child(meant->leaf) == meant ? meant->leaf : meant->name);
  } else if (section.name.empty() && is_altitude_name(item.key())) {
    message += " A site's height above the sea is altitude_m, and elevation_m is the rise from the well to the field.";
  }
  const std::string part = section.name.empty() ? "" : " " + split_key(section.name).front();
  message += fmt::format(" `sunlift list keys{}` shows them all.", part);
  std::string place = item.place();
  if (place.ends_with(": " + item.key())) place.resize(place.size() - item.key().size() - 2);
  throw InputError(place, message);
}

}  // namespace

Keyed::Keyed(const Settings& value, const Settings& holder, const Key& key, Where where)
    : value_(&value), holder_(value ? &value : &holder), key_(&key), where_(where) {
  if (!value || key.children.empty() || key.type == "list") return;
  if (!value.is_table()) {
    if (key.type == "table" && key.short_form.empty()) value.allow_only({});  // which refuses what is no table
    return;
  }
  for (const Settings& item : value.items()) {
    const Key* child = key.child(item.key());
    if (child == nullptr || !child->stands_in(where)) refuse_key(item, key, where);
  }
}

Keyed Keyed::operator[](std::string_view name) const {
  const Key* key = key_->child(name);
  if (key == nullptr) throw std::logic_error(fmt::format("{}.{} has no row in configs/keys.csv", key_->name, name));
  return {value_->is_table()         ? (*value_)[name]
          : name == key_->short_form ? *value_
                                     : no_setting,
          *holder_, *key, where_};
}

std::vector<Keyed> Keyed::items() const {
  const std::span<const Settings> values =
      key_->type == "list" && value_->is_table() ? std::span(value_, 1) : value_->items();
  if (values.size() > key_->most) value_->fail(fmt::format("there are too many. Give at most {}.", key_->most));
  const Key* each = key_->child("*");
  std::vector<Keyed> items;
  items.reserve(values.size());
  for (const Settings& item : values) items.push_back({item, *holder_, each != nullptr ? *each : *key_, where_});
  return items;
}

void Keyed::check_all() const {
  if (key_->child("*") != nullptr) {
    for (const Keyed& item : items()) item.check_all();
  } else if (value_->is_table() && !key_->children.empty()) {
    for (const Settings& item : value_->items()) (*this)[item.key()].check_all();
  }
}

const Settings& Keyed::given() const {
  if (!*this) holder_->fail(fmt::format("'{}' is missing. Add it.", key_->leaf));
  return *value_;
}

int Keyed::choice_index() const {
  const std::string word = text();
  for (const bool is_exact : {true, false}) {
    const std::string folded = is_exact ? "" : fold_name(word);
    for (const std::vector<std::string>& spellings : key_->choices) {
      if (is_exact ? spellings.front() == word : std::ranges::count(spellings, folded, fold_name) > 0) {
        return static_cast<int>(&spellings - key_->choices.data());
      }
    }
  }
  std::vector<std::string> known;
  for (const std::vector<std::string>& spellings : key_->choices) known.push_back(spellings.front());
  value_->fail(unknown_name_message("value", word, known));
}

std::vector<double> Keyed::numbers() const {
  const std::span<const Settings> list = given().items();
  if (list.empty() || list.size() > key_->most) {
    value_->fail(fmt::format("the list has {} numbers. Give from 1 to {}.", list.size(), key_->most));
  }
  std::vector<double> numbers;
  for (const Settings& item : list) numbers.push_back(item.number(key_->range));
  return numbers;
}

std::optional<Monthly> Keyed::monthly() const {
  if (!*this) return std::nullopt;
  Monthly months;
  const std::span<const Settings> list = value_->is_list() ? value_->items() : std::span(value_, 1);
  if (list.size() != 1 && list.size() != months.size()) {
    value_->fail(fmt::format("the list has {} numbers. Give one, or twelve from January.", list.size()));
  }
  for (size_t month = 0; month < months.size(); ++month) months[month] = list[month % list.size()].number(key_->range);
  return months;
}

void Keyed::read(std::initializer_list<std::pair<std::string_view, Target>> targets) const {
  for (const auto& [name, target] : targets) {
    if (!*this || (value_->is_table() && !(*value_)[name])) continue;  // most are absent, and this is quick
    const Keyed value = (*this)[name];
    if (!value) continue;
    const double number = value.key().type == "integer" ? value.integer()
                          : name.ends_with("_percent")  ? value.share()
                                                        : value.number();
    std::visit([&](auto* field) { *field = static_cast<std::remove_pointer_t<decltype(field)>>(number); }, target);
  }
}

}  // namespace sunlift
