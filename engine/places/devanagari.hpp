// Devanagari in Latin letters, as place names are usually spelled.
#pragma once

#include <string>
#include <string_view>

namespace sunlift {

/// A consonant without a vowel sign gets its "a", spoken or not, unless it ends a word, and no vowel is marked long.
/// Other text stays.
std::string romanised(std::string_view text);

}  // namespace sunlift
