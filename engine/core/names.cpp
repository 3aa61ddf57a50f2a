#include "engine/core/names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <numeric>
#include <vector>

namespace sunlift {

std::string fold_name(std::string_view name) {
  // A no-break space, the joiners, a byte-order mark and the nukta count for nothing, and the candrabindu is an
  // anusvara.
  constexpr std::array<std::pair<std::string_view, std::string_view>, 9> respelled{{{"\u00A0", ""},
                                                                                    {"\u200B", ""},
                                                                                    {"\u200C", ""},
                                                                                    {"\u200D", ""},
                                                                                    {"\uFEFF", ""},
                                                                                    {"\u093C", ""},
                                                                                    {"\u0901", "\u0902"},
                                                                                    {"\u095C", "\u0921"},
                                                                                    {"\u095B", "\u091C"}}};
  std::string folded;
  for (size_t i = 0; i < name.size(); ++i) {
    const char c = name[i];
    if (c >= 'A' && c <= 'Z') {
      folded += static_cast<char>(c - 'A' + 'a');
    } else if ((c >= 'a' && c <= 'z') || (c >= '0' && c <= '9')) {
      folded += c;
    } else if (static_cast<unsigned char>(c) >= 0x80) {
      const auto* found =
          std::ranges::find_if(respelled, [&](const auto& pair) { return name.substr(i).starts_with(pair.first); });
      folded += found == respelled.end() ? name.substr(i, 1) : found->second;
      if (found != respelled.end()) i += found->first.size() - 1;
    }
  }
  return folded;
}

int edit_distance(std::string_view from, std::string_view to) {
  std::vector<int> two_back(to.size() + 1);
  std::vector<int> previous(to.size() + 1);
  std::vector<int> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (size_t i = 1; i <= from.size(); ++i) {
    two_back.swap(previous);
    previous.swap(row);
    row[0] = static_cast<int>(i);
    for (size_t j = 1; j <= to.size(); ++j) {
      row[j] = std::min({previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1]) {
        row[j] = std::min(row[j], two_back[j - 2] + 1);
      }
    }
  }
  return row.back();
}

std::string unknown_name_message(std::string_view kind, std::string_view name, std::span<const std::string> known) {
  constexpr size_t longest_compared = 64;
  constexpr size_t most_listed = 16;
  const std::string folded = fold_name(name).substr(0, longest_compared);
  // Anything farther is another word, and to suggest it would invite a wrong answer.
  const auto slips = [&](const std::string& other) {
    return folded.size() >= 6 || (folded.size() == fold_name(other).size() && folded.size() >= 4 &&
                                  fold_name(other).starts_with(folded.substr(0, 2)))
               ? 2
               : 1;
  };
  const auto distance = [&](const std::string& candidate) {
    const std::string other = fold_name(candidate);
    const bool is_prefix =
        folded.size() >= 3 && (other.starts_with(folded) || (other.size() > 4 && folded.starts_with(other)));
    return std::min(edit_distance(folded, other), is_prefix ? slips(other) : static_cast<int>(longest_compared));
  };
  std::string message = fmt::format("unknown {} '{}'.", kind, name);
  if (known.empty()) return message;
  const std::string& nearest = *std::ranges::min_element(known, {}, distance);
  const bool is_near = distance(nearest) <= slips(nearest);
  if (is_near) message += fmt::format(" Did you mean '{}'?", nearest);
  if (!is_near || (known.size() > 1 && known.size() <= most_listed)) {
    message += fmt::format(" The choices are {}.", brief_list({known.begin(), known.end()}, 4 * most_listed));
  }
  return message;
}

std::string brief_list(const std::vector<std::string>& items, size_t most) {
  std::string text;
  for (size_t i = 0; i < std::min(items.size(), most); ++i) text += (i == 0 ? "" : ", ") + items[i];
  return items.size() > most ? fmt::format("{} and {} more", text, items.size() - most) : text;
}

}  // namespace sunlift
