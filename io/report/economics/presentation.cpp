#include "io/report/economics/presentation.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/text/quantities.hpp"

namespace sunlift::economics {
namespace {

size_t printed_width(const std::string& text) {
  return std::ranges::count_if(text, [](unsigned char byte) { return (byte & 0xC0U) != 0x80U; });
}

}  // namespace

std::string fixed(const Json& number, int decimals) {
  return number.is_number() ? fmt::format("{:.{}f}", number.get<double>(), decimals) : "-";
}

std::string percent(const Json& share, int decimals) {
  return share.is_number() ? fixed(100 * share.get<double>(), decimals) + "%" : "-";
}

std::string amount(const Json& number) { return number.is_number() ? in_lakhs(number.get<double>()) : "-"; }

std::string words(const Json& text) {
  std::string plain = text.is_string() ? text.get<std::string>() : "-";
  std::ranges::replace_if(
      plain, [](unsigned char byte) { return byte < ' '; }, ' ');
  return plain;
}

std::string spaced(std::string id) {
  std::ranges::replace(id, '_', ' ');
  return id;
}

std::string aligned(const Rows& rows, size_t left_columns) {
  std::vector<size_t> widths;
  for (const auto& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], printed_width(row[i]));
  }
  std::string text;
  for (const auto& row : rows) {
    for (size_t i = 0; i < row.size(); ++i) {
      const std::string gap(widths[i] - printed_width(row[i]), ' ');
      text += "  " + (i < left_columns ? row[i] + gap : gap + row[i]);
    }
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

std::string paragraph(const std::string& text) {
  constexpr size_t width = 100;
  std::string lines;
  for (size_t start = 0; start < text.size();) {
    size_t end = text.size() - start <= width ? text.size() : text.rfind(' ', start + width);
    if (end == std::string::npos || end <= start) end = std::min(text.find(' ', start + width), text.size());
    lines += "  " + text.substr(start, end - start) + '\n';
    start = end + 1;
  }
  return lines;
}

std::string notes_text(const Json& notes) {
  std::string text = notes.empty() ? "" : "\nNotes\n";
  for (const Json& note : notes) text += paragraph(words(note));
  return text;
}

}  // namespace sunlift::economics
