#include "io/config/keys.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/core/names.hpp"
#include "io/text/embedded.hpp"
#include "io/text/scanner.hpp"
#include "io/text/table.hpp"

namespace sunlift {
namespace {

void read_range(Key& key) {
  const std::string& text = key.range_text;
  const size_t dots = text.find("..");
  key.range.unit = key.unit;
  if (key.type == "choice") {
    for (const std::string& choice : split(text, "|")) key.choices.push_back(split(choice, "="));
  } else if (dots == std::string::npos) {
    key.short_form = text;
  } else {
    if (dots > 0) key.range.low = text.starts_with('>') ? above_zero.low : parse_number(text.substr(0, dots));
    if (dots + 2 < text.size()) key.range.high = parse_number(text.substr(dots + 2));
  }
}

void adopt_child(Key& parent, const Key& child) {
  if (parent.by_leaf.emplace(child.leaf, &child).second) parent.children.push_back(&child);
}

class KeyTable {
 public:
  KeyTable() {
    const Table table = Table::from_text(std::string(embedded_config("keys.csv")), "configs/keys.csv");
    enum Column {
      name,
      type,
      unit,
      fallback,
      range,
      help,
      where,
      aliases,
      flag,
      most,
      request,
      part,
      like,
      headings,
      doubt
    };
    for (size_t row = 0; row < table.rows(); ++row) {
      Key& key = at(std::string(table.text(row, name)));
      for (const auto& [field, column] : {std::pair{&Key::type, type},
                                          {&Key::unit, unit},
                                          {&Key::fallback, fallback},
                                          {&Key::range_text, range},
                                          {&Key::help, help},
                                          {&Key::flag, flag},
                                          {&Key::part, part},
                                          {&Key::like, like}}) {
        key.*field = table.text(row, column);
      }
      read_range(key);
      if (!key.fallback.empty() && is_digit(key.fallback.front())) key.number = try_parse_number(key.fallback);
      key.aliases = split(table.text(row, aliases), "|");
      key.headings = split(table.text(row, headings), "|");
      if (!table.text(row, doubt).empty()) key.doubt_up_to = table.number(row, doubt);
      key.places = split(table.text(row, where), " ");
      static constexpr std::array<std::string_view, 6> places{"site",    "scenario", "region",
                                                              "what_if", "run",      "fieldtest"};
      for (size_t i = 0; i < places.size() && !key.places.empty(); ++i) {
        if (std::ranges::count(key.places, places[i]) == 0) key.place_bits &= ~(1U << i);
      }
      if (!table.text(row, most).empty()) key.most = static_cast<size_t>(table.number(row, most));
      const std::vector<std::string> limits = split(table.text(row, request), " ");  // "site 200 scenario 20"
      for (size_t i = 1; i < limits.size(); i += 2) key.request_most.push_back(std::stoul(limits[i]));
    }
    for (Key& key : keys) {
      for (const Key* other = &key; !other->like.empty();) {
        other = by_name_.at(other->like);
        for (const Key* child : other->children) adopt_child(key, *child);
      }
    }
  }

  std::deque<Key> keys{{.type = "table"}};

 private:
  // Makes the key, and the tables that it stands in, if they are new.
  Key& at(const std::string& name) {
    if (const auto known = by_name_.find(name); known != by_name_.end()) return *known->second;
    const size_t dot = name.rfind('.');
    Key& parent = dot == std::string::npos ? keys.front() : at(name.substr(0, dot));
    Key& key = keys.emplace_back(Key{name, name.substr(dot + 1), "table"});
    adopt_child(parent, key);
    return *(by_name_[name] = &key);
  }

  std::unordered_map<std::string, Key*> by_name_;
};

void check_limits(const Settings& value, const Key& key, Where where) {
  const auto refuse_past = [&](const Key& limited, size_t items) {
    const size_t most = limited.request_most[static_cast<size_t>(where)];
    if (most == 0) value.fail("this is too much work for a request. Use `sunlift map`.");
    if (items > most)
      value.fail(fmt::format("this request may have {} {}. The command line has no limit.", most, limited.leaf));
  };
  if (!key.request_most.empty()) refuse_past(key, value.is_list() ? value.items().size() : 1);
  if (!value.is_table()) return;
  for (const Settings& item : value.items()) {
    if (key.type == "changes") {
      check_limits(item, all_keys().front(), where);
      continue;
    }
    // A change may name one item by its index, as in "plots.25.crop".
    const Key* found = &key;
    for (const std::string& step : split_key(item.key())) {
      if (!found->request_most.empty()) {
        refuse_past(*found, static_cast<size_t>(std::clamp(try_parse_number(step).value_or(0), 0.0, 1e9)) + 1);
      }
      if ((found = found->child(step)) == nullptr) break;
    }
    if (found != nullptr) check_limits(item, *found, where);
  }
}

}  // namespace

const Key* Key::child(std::string_view child_name) const {
  auto found = by_leaf.find(child_name);
  if (found == by_leaf.end()) found = by_leaf.find("*");
  return found == by_leaf.end() ? nullptr : found->second;
}

const std::deque<Key>& all_keys() {
  static const KeyTable table;
  return table.keys;
}

const Key* find_key(std::string_view dotted) {
  const Key* key = &all_keys().front();
  for (const std::string& step : split_key(dotted)) key = key != nullptr ? key->child(step) : nullptr;
  return key;
}

const Key& key_named(std::string_view dotted) {
  const Key* key = find_key(dotted);
  if (key == nullptr) throw std::logic_error(fmt::format("{} has no row in configs/keys.csv", dotted));
  return *key;
}

std::vector<std::string_view> keys_of_parts(std::initializer_list<std::string_view> parts) {
  std::vector<std::string_view> names;
  for (const Key* key : all_keys().front().children) {
    if (key->stands_in(Where::site) && std::ranges::count(parts, key->part) > 0) names.push_back(key->name);
  }
  return names;
}

bool has_any(const Settings& config, std::span<const std::string_view> keys) {
  return std::ranges::any_of(config.items(),
                             [&](const Settings& item) { return item && std::ranges::count(keys, item.key()) > 0; });
}

std::string full_key(const std::string& name) {
  if (find_key(name) != nullptr) return name;
  const auto found =
      std::ranges::find_if(all_keys(), [&](const Key& key) { return std::ranges::count(key.aliases, name) > 0; });
  return found == all_keys().end() ? name : found->name;
}

bool is_altitude_name(std::string_view name) {
  const std::string folded = fold_name(name);
  if (folded == "elevationm" && name.find_first_of("([ ") == std::string_view::npos) return false;
  return folded.starts_with("elev") || folded.ends_with("elevation") || folded.find("altitud") != std::string::npos ||
         folded == "alt" || folded == "altm";
}

const Key* key_meant(std::string_view name, const Key& section, Where where) {
  if (section.name.empty() && where != Where::run && is_altitude_name(name)) return nullptr;
  const std::string typed = fold_name(name.substr(0, 64));
  const std::string prefix = section.name.empty() ? "" : section.name + ".";
  const Key* best = nullptr;
  int least = typed.size() < 3 ? 1 : typed.size() < 6 ? 4 : 7;  // a slip counts 3, and each step down 1
  const auto consider = [&](const Key& key, const std::string& spelling, int steps) {
    const std::vector<std::string> words = split(spelling, "_");
    const int as_word = std::ranges::count(words, typed) == 0 ? least : words.front() == typed ? 2 : 3;
    const int cost = steps + std::min(3 * edit_distance(typed, fold_name(spelling)), as_word);
    if (cost < least) std::tie(best, least) = std::pair(&key, cost);
  };
  for (const Key* key : section.children) {
    if (key->stands_in(where)) consider(*key, key->leaf, 0);
  }
  for (const Key& key : all_keys()) {
    if (key.name.empty() || !key.name.starts_with(prefix) || !key.stands_in(where) ||
        !key_named(split_key(key.name).front()).stands_in(where))
      continue;
    if (key.name.find('*', prefix.size()) == std::string::npos) consider(key, key.leaf, 1);
    consider(key, key.name, 0);
    for (const std::string& alias : key.aliases) consider(key, alias, 0);
  }
  return best;
}

void set_key(Settings& config, const std::string& name, const Settings& value) {
  std::string key = full_key(name);
  if (constexpr std::string_view each = "plots.*."; key.starts_with(each)) {
    if (!config["plots"]) config.set("plots.0", Settings::of_table(value.place()));
    if (config["plots"].is_table()) key.replace(0, each.size(), "plots.");
  }
  config.set(key, value);
}

std::string assign_key(Settings& config, std::string_view assignment) {
  const std::string origin = fmt::format("--set {}", assignment);
  const size_t equals = assignment.find('=');
  if (equals == std::string_view::npos) throw InputError(origin, "there is no '='. Write --set key=value.");
  const std::string name(trimmed(assignment.substr(0, equals)));
  const std::string_view text = trimmed(assignment.substr(equals + 1));
  const Key* key = find_key(full_key(name));
  const Settings value = config.typed(text, origin);
  const bool stays_text = key != nullptr && key->type == "text" && value.is_number();
  set_key(config, name, stays_text ? Settings::of_text(std::string(text), origin) : value);
  return full_key(name);
}

void check_request_limits(const Settings& request, Where where) { check_limits(request, all_keys().front(), where); }

}  // namespace sunlift
