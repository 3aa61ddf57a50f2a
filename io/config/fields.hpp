// Reading a table of settings into the numbers that it stands for.
#pragma once

#include <optional>
#include <variant>

#include "engine/core/date.hpp"
#include "io/text/settings.hpp"

namespace sunlift::economics {

inline constexpr Range any_amount{0, 1e12};
inline constexpr Range some_amount{1e-6, 1e12};
inline constexpr Range percentage{0, 100};
inline constexpr Range positive_share{0.001, 1};
inline constexpr Range hours_in_a_day{0.1, 24};
inline constexpr Range years_of_life{1, 100};

struct Field {
  std::string_view key;  // one that ends in _percent is kept as a share
  std::variant<double*, std::optional<double>*, int*> target;
  Range range = any_amount;
};

/// A target stays as it is if its key is absent. Refuses any key that is not among `fields` or `others`.
void read_fields(const Settings& table, std::initializer_list<Field> fields,
                 std::initializer_list<std::string_view> others = {});

/// One number for every month, or a list of twelve.
std::optional<Monthly> read_monthly(const Settings& value, Range range);

std::vector<double> read_numbers(const Settings& list, Range range, size_t most);

/// The built-in file configs/economics/`name`.toml.
Settings builtin_settings(const std::string& name);

}  // namespace sunlift::economics
