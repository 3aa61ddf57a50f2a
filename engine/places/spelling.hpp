// The forms in which the names of places are compared: as they are written, and as they sound.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace sunlift {

/// Longer names match nothing.
inline constexpr size_t longest_place_name = 200;

/// As fold_name(), and without words such as "and" and "district".
std::string written_key(std::string_view name);

/// Transliterations of one name differ in vowels, aspirates and doubled letters. North and South, or Raipur and
/// Rampur, differ in more.
struct Sound {
  explicit Sound(std::string_view name);

  /// Two for each letter that differs, and one for a doubt about the last. None if they are different names.
  [[nodiscard]] std::optional<int> distance_to(const Sound& other) const;

  std::string key;      // the consonants, and then any numbers and words such as "east" in a fixed order and language
  std::string letters;  // with the vowels, and without those words
  bool is_transliterated = false;
};

}  // namespace sunlift
