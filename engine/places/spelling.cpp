#include "engine/places/spelling.hpp"

#include <algorithm>
#include <array>
#include <unordered_map>
#include <vector>

#include "engine/core/names.hpp"
#include "engine/places/devanagari.hpp"

namespace sunlift {
namespace {

std::vector<std::string> words_without_filler(std::string_view name, std::string_view but = {}) {
  constexpr std::array<std::string_view, 21> filler{
      "",        "and", "the",  "of",    "state", "district", "dist",  "distt", "province", "no", "island",
      "islands", "ut",  "zila", "jilla", "प्रदेश",  "जिला",     "जिल्ला", "राज्य",  "और",       "एवं"};
  std::vector<std::string> words;
  for (size_t start = 0; start < name.size();) {
    const size_t end = std::min(name.find_first_of(" _-&.,()[]", start), name.size());
    std::string word(name.substr(start, end - start));
    if (std::ranges::count(filler, fold_name(word)) == 0 || (!but.empty() && word == but))
      words.push_back(std::move(word));
    start = end + 1;
  }
  return words;
}

// What a word that tells two districts of one name apart means. Empty for any other.
std::string_view qualifier_of(const std::string& word) {
  static const auto meanings = [] {
    const std::vector<std::vector<std::string_view>> groups{
        {"east", "eastern", "e", "purba", "purbi", "purva", "purvi", "purv", "pu", "purab", "purbo", "poorvi", "ist"},
        {"west", "western", "w", "paschim", "pashchim", "paschimi", "pashchimi", "pachim", "p", "vest"},
        {"north", "northern", "n", "uttar", "uttara", "uttari", "utar"},
        {"south", "southern", "s", "dakshin", "dakshina", "dakshini", "daksin", "sauth"},
        {"rural", "r", "dehat", "gramin"},
        {"urban", "u", "shahari"},
        {"metro", "metropolitan", "m", "mahanagar"},
        {"24", "twentyfour", "chaubis"}};
    std::unordered_map<std::string_view, std::string_view> all;
    for (const auto& group : groups) {
      for (const std::string_view each : group) all[each] = group.front();
    }
    return all;
  }();
  const auto found = meanings.find(word);
  return found == meanings.end() ? "" : found->second;
}

void respell(std::string& text, std::string_view from, std::string_view to) {
  for (size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size()))
    text.replace(at, from.size(), to);
}

// One spelling for each sound. A capital keeps a letter from being changed again.
std::string by_sound(std::string text) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 24> changes{
      {{"ganva", "gaon"}, {"ganv", "gaon"}, {"sinh", "singh"}, {"mab", "mb"}, {"map", "mp"}, {"ph", "f"},
       {"cch", "C"},      {"ch", "C"},      {"c", "k"},        {"q", "k"},    {"x", "ks"},   {"z", "j"},
       {"ow", "o"},       {"mb", "nb"},     {"mp", "np"},      {"w", "b"},    {"v", "b"},    {"ee", "i"},
       {"oo", "u"},       {"ou", "au"},     {"y", "i"},        {"ai", "e"},   {"au", "o"},   {"C", "c"}}};
  for (const auto& [from, to] : changes) respell(text, from, to);
  if (!text.empty()) text.erase(std::remove(text.begin() + 1, text.end(), 'h'), text.end());
  text.erase(std::unique(text.begin(), text.end()), text.end());
  return text;
}

std::string without_a(std::string text) {
  std::erase(text, 'a');
  return text;
}

// An e is often written for an i, and an o for a u, but one of each pair makes another name.
bool swaps_front_and_back(std::string_view one, std::string_view other) {
  if (one.size() != other.size()) return false;
  const auto is_front = [](char c) { return c == 'e' || c == 'i'; };
  const auto is_back = [](char c) { return c == 'o' || c == 'u'; };
  for (size_t i = 0; i < one.size(); ++i) {
    if ((is_front(one[i]) && is_back(other[i])) || (is_back(one[i]) && is_front(other[i]))) return true;
  }
  return false;
}

}  // namespace

std::string written_key(std::string_view name) {
  std::string key;
  for (const std::string& word : words_without_filler(name)) key += fold_name(word);
  return key.empty() ? fold_name(name) : key;
}

Sound::Sound(std::string_view name) {
  std::vector<std::string> qualifiers;
  for (const std::string& written : words_without_filler(name, "प्रदेश")) {
    const std::string latin = romanised(written);
    is_transliterated = is_transliterated || latin != written;
    std::string word = fold_name(latin);
    if (word == "four" && letters.ends_with("twenty")) {
      letters.resize(letters.size() - std::string_view("twenty").size());
      word = "24";
    }
    if (const size_t digits = std::min(word.find_first_not_of("0123456789"), word.size()); digits > 0) {
      qualifiers.push_back(word.substr(0, digits));
      word.erase(0, digits);
    }
    if (const std::string_view qualifier = qualifier_of(word); !qualifier.empty()) {
      qualifiers.emplace_back(qualifier);
    } else if (word != "pradesh" || letters.empty()) {
      letters += word == "ngr" ? "nagar" : word == "pgs" ? "parganas" : word;
    }
  }
  if (const size_t digit = letters.find_first_of("0123456789"); digit != std::string::npos)
    qualifiers.push_back(letters.substr(digit));
  letters = by_sound(std::move(letters));
  for (const char letter : letters) {
    const bool is_vowel = std::string_view("aeiou").find(letter) != std::string_view::npos;
    // One flap is spelled as both d and r.
    const char kept = is_vowel ? 'a' : letter == 'd' && !key.empty() ? 'r' : letter;
    if (key.empty() || (!is_vowel && kept != key.back())) key += kept;
  }
  std::ranges::sort(qualifiers);
  for (const std::string& qualifier : qualifiers) key += " " + qualifier;
}

std::optional<int> Sound::distance_to(const Sound& other) const {
  if (key != other.key) return std::nullopt;
  const size_t length = std::min(letters.size(), other.letters.size());
  if (!is_transliterated && !other.is_transliterated) {
    const int distance = edit_distance(letters, other.letters);
    const bool is_near = distance <= (length < 5   ? 0
                                      : length < 9 ? 1
                                                   : 2) &&
                         (length >= 9 || !swaps_front_and_back(letters, other.letters));
    return is_near ? std::optional(2 * distance) : std::nullopt;
  }
  // Devanagari does not show which of its a's are spoken, but for the last.
  const int distance = edit_distance(without_a(letters), without_a(other.letters));
  if (distance > (length < 5 ? 0 : length < 8 ? 1 : 2)) return std::nullopt;
  return 2 * distance + (letters.ends_with('a') == other.letters.ends_with('a') ? 0 : 1);
}

}  // namespace sunlift
