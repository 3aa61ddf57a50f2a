#include "engine/places/devanagari.hpp"

#include <array>

namespace sunlift {
namespace {

// Letters are numbered from U+0900.
constexpr int first_vowel = 0x04;
constexpr std::array<std::string_view, 17> vowels{"a", "a", "a", "i",  "i", "u", "u", "ri", "li",
                                                  "e", "e", "e", "ai", "o", "o", "o", "au"};
constexpr int first_consonant = 0x15;
constexpr std::array<std::string_view, 37> consonant_letters{
    "k", "kh", "g", "gh", "n", "ch", "chh", "j", "jh", "n", "t", "th", "d", "dh", "n",  "t",  "th", "d", "dh",
    "n", "n",  "p", "ph", "b", "bh", "m",   "y", "r",  "r", "l", "l",  "l", "v",  "sh", "sh", "s",  "h"};
constexpr int first_sign = 0x3E;
constexpr std::array<std::string_view, 16> vowel_signs{"a", "i", "i",  "u", "u", "ri", "ri", "e",
                                                       "e", "e", "ai", "o", "o", "o",  "au", ""};
constexpr int first_dotted = 0x58;
constexpr std::array<std::string_view, 8> dotted_letters{"k", "kh", "g", "z", "r", "rh", "f", "y"};
constexpr int nukta = 0x3C;
constexpr int first_digit = 0x66;

template <size_t size>
const std::string_view* among(const std::array<std::string_view, size>& letters, int first, int code) {
  return code >= first && code < first + static_cast<int>(size) ? &letters[code - first] : nullptr;
}

// -1 if the text does not begin with a Devanagari letter.
int letter_at(std::string_view text) {
  if (text.size() < 3 || text[0] != '\xE0' || (text[1] != '\xA4' && text[1] != '\xA5')) return -1;
  return (text[1] & 1) << 6 | (text[2] & 0x3F);
}

}  // namespace

std::string romanised(std::string_view text) {
  std::string latin;
  bool ends_in_bare_consonant = false;
  while (!text.empty()) {
    int code = letter_at(text);
    if (code < 0) {
      const bool is_joiner = text.starts_with("\u200C") || text.starts_with("\u200D");
      if (!is_joiner && ends_in_bare_consonant) latin.pop_back();
      if (!is_joiner) latin += text.front();
      text.remove_prefix(is_joiner ? 3 : 1);
      ends_in_bare_consonant = ends_in_bare_consonant && is_joiner;
      continue;
    }
    text.remove_prefix(3);
    if (code == nukta) continue;
    // With a dot below, ड and ढ are flaps, which English spells with an r.
    if (letter_at(text) == nukta && (code == 0x21 || code == 0x22)) code += 0x3B;
    const std::string_view* consonant = among(consonant_letters, first_consonant, code);
    if (consonant == nullptr) consonant = among(dotted_letters, first_dotted, code);
    if (consonant != nullptr) {
      latin.append(*consonant).push_back('a');
    } else if (const std::string_view* sign = among(vowel_signs, first_sign, code)) {
      if (ends_in_bare_consonant) latin.pop_back();
      latin += *sign;
    } else if (const std::string_view* vowel = among(vowels, first_vowel, code)) {
      latin += *vowel;
    } else if (code == 1 || code == 2) {
      latin += 'n';
    } else if (code >= first_digit && code < first_digit + 10) {
      latin += static_cast<char>('0' + code - first_digit);
    }
    ends_in_bare_consonant = consonant != nullptr;
    // At the end of a word, ङ is the ng of Dang.
    if (code == 0x19 && letter_at(text.substr(letter_at(text) == 0x4D ? 3 : 0)) < 0)
      latin.insert(latin.size() - 1, "g");
  }
  if (ends_in_bare_consonant) latin.pop_back();
  return latin;
}

}  // namespace sunlift
