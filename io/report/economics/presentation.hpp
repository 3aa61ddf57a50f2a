// Small helpers for putting results into JSON, and JSON into aligned text.
#pragma once

#include <nlohmann/json.hpp>
#include <optional>
#include <string>
#include <vector>

namespace sunlift::economics {

using Json = nlohmann::ordered_json;

template <class T>
Json or_null(const std::optional<T>& value) {
  return value ? Json(*value) : Json();
}

inline Json or_null(const std::string& text) { return text.empty() ? Json() : Json(text); }

// Each gives "-" for null.
std::string fixed(const Json& number, int decimals);
std::string percent(const Json& share, int decimals = 0);
std::string amount(const Json& number);  // rounded, and grouped in lakhs
std::string words(const Json& text);     // with no control characters

/// "discount_rate" as "discount rate".
std::string spaced(std::string id);

using Rows = std::vector<std::vector<std::string>>;

/// Indented lines. The first `left_columns` are set left, and the others right.
std::string aligned(const Rows& rows, size_t left_columns = 1);

/// An indented paragraph, broken to fit a terminal.
std::string paragraph(const std::string& text);

/// Under the heading "Notes"; empty if there are none.
std::string notes_text(const Json& notes);

}  // namespace sunlift::economics
