// Settings from TOML files and from --set.
#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <filesystem>
#include <sstream>
#include <utility>

#include "io/text/files.hpp"
#include "io/text/scanner.hpp"
#include "io/text/settings.hpp"

namespace sunlift {
namespace {

struct TomlReader {
  std::string name;
  std::optional<std::string> folder;
  bool with_lines = true;

  [[nodiscard]] Settings read(const toml::node& node, const std::string& key, int depth) const {
    std::string origin = with_lines && depth > 0 ? fmt::format("{}:{}", name, node.source().begin.line) : name;
    if (depth > Settings::max_depth) {
      throw InputError(origin, fmt::format("settings are nested over {} deep. Flatten them.", Settings::max_depth));
    }
    if (const auto* table = node.as_table()) return read_table(*table, std::move(origin), depth);
    if (const auto* array = node.as_array()) {
      Settings list = Settings::of_list(std::move(origin));
      for (const toml::node& item : *array) list.add(key, read(item, key, depth + 1));
      return list;
    }
    if (const auto* text = node.as_string()) return Settings::of_text(text->get(), std::move(origin), folder);
    if (const auto* flag = node.as_boolean()) return Settings::of_boolean(flag->get(), std::move(origin));
    if (const auto* whole = node.as_integer()) return Settings::of_number(static_cast<double>(whole->get()), origin);
    if (const auto* real = node.as_floating_point()) return Settings::of_number(real->get(), std::move(origin));
    std::ostringstream date_or_time;
    date_or_time << toml::node_view(node);
    return Settings::of_text(date_or_time.str(), std::move(origin));
  }

  [[nodiscard]] Settings read_table(const toml::table& table, std::string origin, int depth) const {
    // toml++ sorts keys by name, and users expect the order that they wrote.
    std::vector<std::pair<std::string, const toml::node*>> entries;
    for (const auto& [key, value] : table) entries.emplace_back(key.str(), &value);
    std::ranges::stable_sort(entries, std::less{}, [](const auto& entry) { return entry.second->source().begin; });
    Settings settings = Settings::of_table(std::move(origin), folder);
    for (const auto& [key, value] : entries) settings.add(key, read(*value, key, depth + 1));
    return settings;
  }
};

// toml++ limits the nesting of values but not of dotted keys, and frees its tree by recursion.
void refuse_deep_keys(std::string_view text, const std::string& name) {
  constexpr int most_dots = 200;
  int dots = 0;
  int line = 1;
  char previous = 0;
  for (const char c : text) {
    if (c == '\n') ++line;
    if (c == '\n' || c == '=' || (c == ',' && dots < Settings::max_depth)) dots = 0;
    if (std::exchange(previous, c) != '.' && c == '.' && ++dots > most_dots) {
      throw InputError(fmt::format("{}:{}", name, line),
                       fmt::format("settings are nested over {} deep. Flatten them.", Settings::max_depth));
    }
  }
}

}  // namespace

Settings Settings::from_toml(std::string_view text, const std::string& name, const std::optional<std::string>& folder) {
  refuse_deep_keys(text, name);
  try {
    return TomlReader{name, folder}.read(toml::parse(text), "", 0);
  } catch (const toml::parse_error& error) {
    throw InputError(fmt::format("{}:{}:{}", name, error.source().begin.line, error.source().begin.column),
                     fmt::format("this is not valid TOML ({}). Put text in straight quotes, and paths with "
                                 "backslashes in single quotes.",
                                 error.description()));
  }
}

Settings Settings::from_file(const std::string& path) {
  return from_toml(read_text_file(path, max_bytes), path, std::filesystem::path(path).parent_path().string());
}

Settings Settings::typed(std::string_view text, const std::string& origin) const {
  const std::string plain(trimmed(text));
  refuse_deep_keys(plain, origin);
  Settings value;
  try {
    value = TomlReader{origin, folder_, false}.read(toml::parse("value = " + plain), "", 0)["value"];
  } catch (const toml::parse_error&) {
    value = of_text(plain, origin, folder_);
  }
  value.key_.clear();
  for (Settings& item : value.items_) {
    if (value.is_list()) item.key_.clear();
  }
  return value;
}

}  // namespace sunlift
