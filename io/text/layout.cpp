#include "io/text/layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>

#include "io/text/quantities.hpp"

namespace sunlift {
namespace {

size_t printed_width(const std::string& text) {
  return std::ranges::count_if(text, [](unsigned char byte) { return (byte & 0xC0U) != 0x80U; });
}

void append_line(std::string& text, size_t indent, std::string_view line) {
  text.append(indent, ' ');
  for (const char c : line) text += static_cast<unsigned char>(c) < ' ' ? ' ' : c;
  text.erase(text.find_last_not_of(' ') + 1) += '\n';
}

}  // namespace

std::string fixed(std::optional<double> number, int decimals) {
  return number ? fmt::format("{:.{}f}", *number, decimals) : "-";
}

std::string percent(std::optional<double> share, int decimals) {
  return share ? fixed(100 * *share, decimals) + "%" : "-";
}

std::string amount(std::optional<double> number) { return number ? in_lakhs(*number) : "-"; }

std::string grouped(double value, int decimals) {
  if (!std::isfinite(value)) return "–";
  const std::string digits = fmt::format("{:.{}f}", std::abs(value), decimals);
  const size_t point = std::min(digits.find('.'), digits.size());
  const bool is_negative = value < 0 && digits.find_first_of("123456789") != std::string::npos;
  return (is_negative ? "-" : "") + in_lakhs(std::stod(digits.substr(0, point))) + digits.substr(point);
}

std::string capitalised(std::string word) {
  if (!word.empty()) word.front() = static_cast<char>(std::toupper(word.front()));
  return word;
}

std::string spaced(std::string id) {
  std::ranges::replace(id, '_', ' ');
  return id;
}

std::string aligned(const Rows& rows, size_t left_columns, size_t indent) {
  std::vector<size_t> widths;
  for (const auto& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], printed_width(row[i]));
  }
  std::string text;
  for (const auto& row : rows) {
    std::string line;
    for (size_t i = 0; i < row.size(); ++i) {
      const std::string gap(widths[i] - printed_width(row[i]), ' ');
      line += (i < left_columns ? row[i] + gap : gap + row[i]) + "  ";
    }
    append_line(text, indent, line);
  }
  return text;
}

std::string paragraph(std::string_view text, size_t width, size_t indent) {
  std::string lines;
  while (!text.empty()) {
    size_t end = text.size() <= width ? text.size() : text.rfind(' ', width);
    if (end == std::string_view::npos || end == 0) end = std::min(text.find(' ', width), text.size());
    append_line(lines, indent, text.substr(0, end));
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return lines;
}

std::string notes_text(const std::vector<std::string>& notes) {
  std::string text = notes.empty() ? "" : "\nNotes\n";
  for (const std::string& note : notes) text += paragraph(note);
  return text;
}

}  // namespace sunlift
