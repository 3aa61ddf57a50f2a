#include "io/weather/unused_fields.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/core/error.hpp"
#include "engine/core/names.hpp"
#include "io/text/scanner.hpp"
#include "io/weather/field_names.hpp"

namespace sunlift {
namespace {

struct InputKind {
  std::string_view name;
  Variable first;
  Variable last;
  std::string_view signs;   // parts of folded names, and after a ^ their starts
  std::string_view others;  // parts that show it to be something else
  std::string_view what;
};

constexpr std::array<InputKind, 3> input_kinds{{
    {"humidity", Variable::vapour_pressure, Variable::specific_humidity, "humid vapo dew ^rh ^hur आर्द्रता",
     "deficit attributes", "the whole day's mean"},
    {"wind", Variable::wind, Variable::wind, "wind ^ws ^u10 ^v10 ^u2 हवा वायु", "dir gust chill attributes",
     "the day's mean speed"},
    {"radiation", Variable::radiation, Variable::sunshine,
     "solar radiation irradia insolation sunsh ^sunh shortwave ^ssr धूप", "net thermal longwave clear clrsky toa",
     "the day's total that reaches the ground"},
}};

bool has_part(const std::string& folded, std::string_view parts) {
  return std::ranges::any_of(split(parts, " "), [&](const std::string& part) {
    return part.starts_with('^') ? folded.starts_with(part.substr(1)) : folded.find(part) != std::string::npos;
  });
}

}  // namespace

std::vector<std::string> unused_fields(const WeatherFile& file, std::bitset<variable_names.size()>& settled) {
  std::vector<std::string> warnings;
  const auto is_used = [&](Variable variable) { return settled[static_cast<size_t>(variable)]; };
  // "RH" beside an afternoon reading is often the morning's.
  const std::optional<Field> lowest = find_field(file.fields, Variable::rh_min);
  if (lowest && find_field(file.fields, Variable::rh_mean) && is_used(Variable::rh_mean) &&
      !is_used(Variable::rh_min) && !find_field(file.fields, Variable::rh_max)) {
    settled.set(static_cast<size_t>(Variable::rh_min));
    warnings.push_back(
        fmt::format("{}: {} is not used, and the other humidity is read as the day's mean. If that is the morning's, "
                    "name it rh_max.",
                    file.path, lowest->name));
  }
  for (const InputKind& kind : input_kinds) {
    bool is_settled = false;
    std::vector<std::string> names;
    std::optional<Variable> meant;
    for (auto i = static_cast<size_t>(kind.first); i <= static_cast<size_t>(kind.last); ++i)
      is_settled = is_settled || settled[i];
    for (const Field& field : is_settled ? std::span<const Field>() : file.fields) {
      const std::string folded = fold_name(field.name + " " + field.description);
      const auto has_sign = [&](const std::string& word) {
        return fold_name(word) == "rh" && has_part("rh", kind.signs);
      };
      bool is_alike = (has_part(folded, kind.signs) || std::ranges::any_of(split(field.name, " _.("), has_sign)) &&
                      !has_part(folded, kind.others);
      for (auto i = static_cast<size_t>(kind.first); i <= static_cast<size_t>(kind.last); ++i) {
        if (!find_field({&field, 1}, static_cast<Variable>(i))) continue;
        is_alike = true;
        if (names.empty()) meant = static_cast<Variable>(i);
      }
      if (is_alike) names.push_back(field.name);
    }
    if (names.empty()) continue;
    settled.set(static_cast<size_t>(kind.first));
    const std::string_view key =
        name_of(meant.value_or(kind.first == Variable::vapour_pressure ? Variable::rh_mean : kind.first));
    const std::string remedy =
        meant == Variable::rh_min ? "The lowest humidity needs rh_max beside it."
        : key == "rh_mean" && names.size() > 1
            ? "A morning and an afternoon reading can stand for the highest and the lowest: name them as rh_max and "
              "rh_min. Neither one is the day's mean."
            : fmt::format(
                  "If it is {0}, write {1} = {{ path = \"...\", variable = \"{2}\" }}. If not, write {1} = false.",
                  kind.what, key, names.front());
    warnings.push_back(
        fmt::format("{}: {} is not used, so {} is estimated. {}", file.path, brief_list(names, 4), kind.name, remedy));
  }
  return warnings;
}

}  // namespace sunlift
