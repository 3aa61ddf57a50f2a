#include "io/text/spelling_evidence.hpp"

#include <fmt/format.h>

#include "engine/core/error.hpp"
#include "engine/core/names.hpp"
#include "io/text/scanner.hpp"

namespace sunlift {

void SpellingEvidence::see(std::string_view cell, size_t column, std::uint32_t line) {
  // Digits of Devanagari show the same as any others.
  if (cell.starts_with("\xE0\xA5")) {
    if (const std::string plain = plain_text(cell); is_digit(plain.front())) see(plain, column, line);
    return;
  }
  std::string_view rest = cell.substr(cell.starts_with('-') ? 1 : 0);
  const std::string_view first = take_while(rest, is_digit);
  if (first.empty() || rest.empty()) return;
  const char mark = rest.front();
  if ((mark == ' ' || static_cast<unsigned char>(mark) >= 0x80) && try_parse_number(cell, {true}) &&
      !try_parse_number(cell)) {
    ++decimal_commas_;  // as 281 250,5
  }
  rest.remove_prefix(1);
  const std::string_view second = take_while(rest, is_digit);
  if (second.empty()) return;
  const bool third_part = rest.starts_with(mark);
  if (mark != ',' && mark != '.') {
    if (mark == '/' || mark == '-') see_date(first, second, column, mark == '-' && !third_part);
    return;
  }
  size_t& as_decimal = mark == ',' ? decimal_commas_ : decimal_points_;
  size_t& as_grouping = mark == ',' ? decimal_points_ : decimal_commas_;
  const bool may_be_grouping = second.size() == 3 && first.size() <= 3 && first.front() != '0';
  if (third_part && mark == '.' && !may_be_grouping) {
    see_date(first, second, column, false);
  } else if (third_part || (may_be_grouping && rest.size() > 1 && (rest[0] == ',' || rest[0] == '.'))) {
    ++as_grouping;
  } else if (!may_be_grouping) {
    ++as_decimal;
  } else if (unclear_line_ == 0) {
    unclear_cell_ = cell;
    unclear_line_ = line;
  }
}

void SpellingEvidence::see_heading(std::string_view heading, size_t column) {
  const std::string folded = fold_name(heading);
  if (folded.find("yymmdd") != std::string::npos) return;
  if (folded.find("ddmm") != std::string::npos) see_date("31", "12", column, true);
  if (folded.find("mmdd") != std::string::npos) see_date("12", "31", column, true);
}

void SpellingEvidence::see_date(std::string_view first, std::string_view second, size_t column, bool is_own_spelling) {
  if (first.size() == 4) return;
  if (column >= columns_.size()) columns_.resize(column + 1);
  if (!is_own_spelling) columns_[column].has_year_or_slash = true;
  const auto over = [](std::string_view digits, std::string_view most) {
    return digits.size() > 2 || (digits.size() == 2 && digits > most);
  };
  if (over(first, "31") || over(second, "31") || (over(first, "12") && over(second, "12"))) {
    ++columns_[column].no_date;
  } else if (over(first, "12") || over(second, "12")) {
    ++(over(first, "12") ? columns_[column].day_first : columns_[column].month_first);
  }
}

Spelling SpellingEvidence::spelling(char separator, const std::string& file) const {
  // Semicolons go with decimal commas often, but not always.
  if (separator == ';' && decimal_commas_ + decimal_points_ == 0 && unclear_line_ != 0) {
    throw InputError(fmt::format("{}:{}", file, unclear_line_),
                     fmt::format("'{}' could have decimals or thousands, and no other cell shows which. Remove the "
                                 "marks for thousands, or add a fourth decimal.",
                                 unclear_cell_));
  }
  bool day_first = false;
  bool month_first = false;
  for (const DateCounts& counts : columns_) {
    if (!counts.has_year_or_slash || counts.no_date * 10 > counts.day_first + counts.month_first) continue;
    day_first = day_first || counts.day_first > 0;
    month_first = month_first || counts.month_first > 0;
  }
  using Order = Spelling::DateOrder;
  return {decimal_commas_ > decimal_points_, day_first == month_first ? Order::unsettled
                                             : day_first              ? Order::day_first
                                                                      : Order::month_first};
}

Spelling SpellingEvidence::of_column(size_t column, Spelling file) const {
  using Order = Spelling::DateOrder;
  if (!shows_date_order(column)) return file;
  const DateCounts& counts = columns_[column];
  const Order order = counts.month_first == 0 ? Order::day_first
                      : counts.day_first == 0 ? Order::month_first
                                              : Order::unsettled;
  return {file.decimal_comma, order, order};
}

}  // namespace sunlift
