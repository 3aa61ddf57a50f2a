// Building JSON objects key by key, since nlohmann's braces would build every pair twice.
#pragma once

#include <nlohmann/json.hpp>
#include <optional>

namespace sunlift {

using Json = nlohmann::ordered_json;

/// Adds keys that are known to be new, and so need no search. An empty optional is null.
class JsonObject {
 public:
  explicit JsonObject(size_t keys = 12) : json_(Json::value_t::object) { entries().reserve(keys); }
  JsonObject& operator()(std::string_view key, Json value) {
    entries().Container::emplace_back(key, std::move(value));
    return *this;
  }
  template <class T>
  JsonObject& operator()(std::string_view key, const std::optional<T>& value) {
    return (*this)(key, value ? Json(*value) : Json());
  }
  Json done() { return std::move(json_); }

 private:
  Json::object_t& entries() { return json_.get_ref<Json::object_t&>(); }
  Json json_;
};

inline Json text_or_null(std::string_view text) { return text.empty() ? Json() : Json(text); }

/// `to_json` of each item.
Json json_list(const auto& items, auto to_json) {
  Json list = Json::array();
  for (const auto& item : items) list.push_back(to_json(item));
  return list;
}

/// Text that is not UTF-8, such as some file names, is made so.
inline std::string json_text(const Json& json, int indent = -1) {
  return json.dump(indent, ' ', false, Json::error_handler_t::replace);
}

}  // namespace sunlift
