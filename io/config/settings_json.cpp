// Settings from and to JSON.
#include <fmt/core.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "io/config/settings.hpp"

namespace sunlift {
namespace {

using Json = nlohmann::json;

Settings read_json(const Json& json, const std::string& key, const std::string& name,
                   const std::optional<std::string>& folder) {
  if (json.is_string()) return Settings::of_text(json.get<std::string>(), name, folder);
  if (json.is_boolean()) return Settings::of_boolean(json.get<bool>(), name);
  if (json.is_number()) return Settings::of_number(json.get<double>(), name);
  if (json.is_null()) return {};
  Settings settings = json.is_array() ? Settings::of_list(name) : Settings::of_table(name, folder);
  for (const auto& item : json.items()) {
    const std::string item_key = json.is_array() ? key : item.key();
    if (json.is_array() || !item.value().is_null())
      settings.add(item_key, read_json(item.value(), item_key, name, folder));
  }
  return settings;
}

nlohmann::ordered_json write_json(const Settings& settings) {
  constexpr double largest_exact_integer = 9e15;
  switch (settings.kind()) {
    case Settings::Kind::table: {
      auto object = nlohmann::ordered_json::object();
      for (const Settings& item : settings.items()) object[item.key()] = write_json(item);
      return object;
    }
    case Settings::Kind::list: {
      auto array = nlohmann::ordered_json::array();
      for (const Settings& item : settings.items()) array.push_back(write_json(item));
      return array;
    }
    case Settings::Kind::number: {
      const double number = settings.number(any_number);
      if (number == std::floor(number) && std::abs(number) < largest_exact_integer) return static_cast<int64_t>(number);
      return number;
    }
    case Settings::Kind::text:
      return settings.text();
    case Settings::Kind::boolean:
      return settings.boolean();
    case Settings::Kind::absent:
      break;
  }
  return nullptr;
}

// Checked on the text, before a tree is built.
void refuse_deep_json(std::string_view text, const std::string& name) {
  int depth = 0;
  bool in_string = false;
  for (size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (c == '"') in_string = !in_string;
    if (in_string) {
      if (c == '\\') ++i;
    } else if (c == ']' || c == '}') {
      --depth;
    } else if ((c == '[' || c == '{') && ++depth > Settings::max_depth) {
      throw InputError(name, fmt::format("settings are nested over {} deep. Flatten them.", Settings::max_depth));
    }
  }
}

}  // namespace

Settings Settings::from_json(std::string_view text, const std::string& name, const std::optional<std::string>& folder) {
  if (text.size() > max_bytes) throw InputError(name, fmt::format("it is over {} MB. Send less.", max_bytes >> 20U));
  refuse_deep_json(text, name);
  try {
    return read_json(Json::parse(text), "", name, folder);
  } catch (const Json::exception& error) {
    throw InputError(name, fmt::format("this is not valid JSON ({}). Correct it.", error.what()));
  }
}

std::string Settings::to_json() const {
  return write_json(*this).dump(-1, ' ', false, nlohmann::ordered_json::error_handler_t::replace);
}

}  // namespace sunlift
