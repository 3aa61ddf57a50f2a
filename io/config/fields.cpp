#include "io/config/fields.hpp"

#include <fmt/core.h>

#include "io/text/embedded.hpp"

namespace sunlift::economics {

void read_fields(const Settings& table, std::initializer_list<Field> fields,
                 std::initializer_list<std::string_view> others) {
  std::vector<std::string_view> keys(others);
  for (const Field& field : fields) keys.push_back(field.key);
  table.allow_only(keys);
  for (const Field& field : fields) {
    const Settings& value = table[field.key];
    if (!value) continue;
    const double number = value.number(field.range) / (field.key.ends_with("_percent") ? 100 : 1);
    if (double* const* real = std::get_if<double*>(&field.target)) {
      **real = number;
    } else if (int* const* whole = std::get_if<int*>(&field.target)) {
      **whole = value.integer(field.range);
    } else {
      *std::get<std::optional<double>*>(field.target) = number;
    }
  }
}

std::optional<Monthly> read_monthly(const Settings& value, Range range) {
  if (!value) return std::nullopt;
  Monthly months;
  const size_t count = value.is_list() ? value.items().size() : 1;
  if (count != 1 && count != months.size()) {
    value.fail(fmt::format("the list has {} numbers. Give one, or twelve from January.", count));
  }
  for (size_t month = 0; month < months.size(); ++month) {
    months[month] = (value.is_list() ? value.items()[month % count] : value).number(range);
  }
  return months;
}

std::vector<double> read_numbers(const Settings& list, Range range, size_t most) {
  if (list.items().empty() || list.items().size() > most) {
    list.fail(fmt::format("the list has {} numbers. Give from 1 to {}.", list.items().size(), most));
  }
  std::vector<double> numbers;
  for (const Settings& item : list.items()) numbers.push_back(item.number(range));
  return numbers;
}

Settings builtin_settings(const std::string& name) {
  const std::string path = "economics/" + name + ".toml";
  return Settings::from_toml(embedded_config(path), "configs/" + path);
}

}  // namespace sunlift::economics
