#include "engine/core/date.hpp"

#include <fmt/format.h>

#include <chrono>

namespace sunlift {
namespace {

std::chrono::year_month_day to_chrono(Date date) { return std::chrono::year{date.year} / date.month / date.day; }

}  // namespace

int days_in_year(int year) { return std::chrono::year{year}.is_leap() ? 366 : 365; }

int days_in_month(int year, int month) {
  return static_cast<int>(static_cast<unsigned>((std::chrono::year{year} / month / std::chrono::last).day()));
}

bool is_valid(Date date) {
  return date.year >= 1 && date.year <= 9999 && date.month >= 1 && date.month <= 12 && date.day >= 1 &&
         date.day <= days_in_month(date.year, date.month);
}

int day_number(Date date) {
  return static_cast<int>(std::chrono::sys_days{to_chrono(date)}.time_since_epoch().count());
}

Date date_from_day_number(int number) {
  const std::chrono::year_month_day date{std::chrono::sys_days{std::chrono::days{number}}};
  return {static_cast<int>(date.year()), static_cast<int>(static_cast<unsigned>(date.month())),
          static_cast<int>(static_cast<unsigned>(date.day()))};
}

int day_of_year(Date date) { return day_number(date) - day_number({date.year, 1, 1}) + 1; }

std::string to_string(Date date) { return fmt::format("{:04}-{:02}-{:02}", date.year, date.month, date.day); }

std::string in_words(MonthDay date) { return fmt::format("{} {}", date.day, month_names.at(date.month - 1)); }

std::string to_string(MonthDay date) { return fmt::format("{:02}-{:02}", date.month, date.day); }

}  // namespace sunlift
