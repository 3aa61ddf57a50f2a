// Filling the engine's structs from the JSON that was made of them, as far as their text and charts need.
#pragma once

#include "io/text/json.hpp"

namespace sunlift::released {

/// A key that is absent or null leaves its field as it is.
struct From {
  const Json& json;

  template <class T>
  const From& operator()(const char* key, T& field) const {
    if (has(key)) json[key].get_to(field);
    return *this;
  }
  template <class T>
  const From& operator()(const char* key, std::optional<T>& field) const {
    if (has(key)) field = json[key].get<T>();
    return *this;
  }
  [[nodiscard]] bool has(const char* key) const { return json.contains(key) && !json[key].is_null(); }
  From operator[](const char* key) const {
    static const Json nothing;
    return {has(key) ? json[key] : nothing};
  }
  /// The index of a key's text among `names`.
  template <class Enum>
  Enum among(const char* key, const auto& names) const {
    return static_cast<Enum>(std::ranges::find(names, json.at(key).get<std::string>()) - names.begin());
  }
};

}  // namespace sunlift::released
