// Writing JSON that may quote what a request sent.
#pragma once

#include <nlohmann/json.hpp>

namespace sunlift::web {

/// Bytes that are not UTF-8 are replaced, where the library would throw.
inline std::string json_text(const nlohmann::ordered_json& json) {
  return json.dump(-1, ' ', false, nlohmann::ordered_json::error_handler_t::replace);
}

}  // namespace sunlift::web
