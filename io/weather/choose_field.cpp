#include "io/weather/choose_field.hpp"

#include <fmt/format.h>

#include <cmath>
#include <filesystem>

#include "engine/core/error.hpp"
#include "engine/core/names.hpp"
#include "io/weather/field_names.hpp"
#include "io/weather/timeline.hpp"

namespace sunlift {
namespace {

// ERA5 gives the wind as its parts towards the east and the north.
class WindSpeed final : public Series {
 public:
  WindSpeed(std::shared_ptr<Series> east, std::shared_ptr<Series> north)
      : Series(*east), east_(std::move(east)), north_(std::move(north)) {
    field.name += " and " + north_->field.name;
    field.height_m = 10;
  }

  void read(const Selection& selection, size_t first, std::span<float> values) const override {
    std::vector<float> north(values.size());
    east_->read(selection, first, values);
    north_->read(selection, first, north);
    for (size_t i = 0; i < values.size(); ++i) values[i] = std::sqrt(values[i] * values[i] + north[i] * north[i]);
  }

 private:
  std::shared_ptr<Series> east_;
  std::shared_ptr<Series> north_;
};

bool is_extreme_temperature(Variable variable) { return variable == Variable::tmax || variable == Variable::tmin; }

bool is_sub_daily(const Series& series) { return usual_step(series.minutes) < minutes_per_day; }

// The speed of the day's mean wind is less than the mean speed, so only hourly parts will do.
std::shared_ptr<Series> wind_from_parts(const WeatherFile& file) {
  const auto part = [&](const std::string& letter) {
    const std::optional<Field> field = find_named_field(file.fields, letter + "10", Variable::wind);
    return field ? field : find_named_field(file.fields, letter + "_component_of_wind_10m", Variable::wind);
  };
  const std::optional<Field> u = part("u");
  const std::optional<Field> v = part("v");
  if (!u || !v) return nullptr;
  std::shared_ptr<Series> east = file.open(*u, Variable::wind);
  std::shared_ptr<Series> north = file.open(*v, Variable::wind);
  if (!is_sub_daily(*east) || east->minutes != north->minutes || east->layout != north->layout) return nullptr;
  return std::make_shared<WindSpeed>(std::move(east), std::move(north));
}

std::optional<Variable> variable_held(const WeatherFile& file) {
  for (size_t i = 0; i < variable_names.size(); ++i) {
    if (find_field(file.fields, static_cast<Variable>(i))) return static_cast<Variable>(i);
  }
  return std::nullopt;
}

template <class Action>
std::shared_ptr<Series> naming_the_file(const WeatherFile& file, Action action) {
  try {
    return action();
  } catch (const InputError& error) {
    if (error.has_place()) throw;
    throw InputError(file.path, error.what());
  }
}

std::shared_ptr<Series> open_named_series(const WeatherFile& file, Variable variable, const std::string& name) {
  if (const std::optional<Field> field = find_named_field(file.fields, name, variable))
    return file.open(*field, variable);
  std::vector<std::string> known;
  for (const Field& field : file.fields) known.push_back(field.name);
  throw InputError(unknown_name_message(file.is_table ? "column" : "variable", name, known));
}

std::shared_ptr<Series> open_likely_series(const WeatherFile& file, Variable variable) {
  if (std::shared_ptr<Series> series = search_series(file, variable)) return series;
  const std::optional<Variable> other = variable_held(file);
  if (const std::optional<Field> plain = find_plain_temperature(file.fields); plain && !other) {
    // ERA5's daily maxima, minima and means are all called t2m, and only the file's name tells them apart.
    const std::string file_name = fold_name(std::filesystem::path(file.path).filename().string());
    const bool is_mean = file.is_table || plain->is_time_mean || file_name.find("mean") != std::string::npos;
    if (!is_extreme_temperature(variable) || is_mean) {
      throw InputError(fmt::format("it holds the {}temperature ({}), and no {}. Give a file that has it.",
                                   is_mean ? "daily mean " : "", plain->name, name_of(variable)));
    }
    return file.open(*plain, variable);
  }
  if (file.fields.size() == 1 && !other) return file.open(file.fields.front(), variable);
  if (file.fields.size() == 1 && other) {
    throw InputError(fmt::format("it is given for {}, but holds {} ({}). Check whether the files are swapped.",
                                 name_of(variable), name_of(*other), file.fields.front().name));
  }
  throw InputError(
      fmt::format("nothing in it has a usual name for {0}. It holds: {1}. If one of these is it, write {0} "
                  "= {{ path = \"...\", variable = \"NAME\" }}.",
                  name_of(variable), list_fields(file)));
}

}  // namespace

std::shared_ptr<Series> search_series(const WeatherFile& file, Variable variable) {
  return naming_the_file(file, [&]() -> std::shared_ptr<Series> {
    if (const std::optional<Field> field = find_field(file.fields, variable)) return file.open(*field, variable);
    if (variable == Variable::wind) return wind_from_parts(file);
    const std::optional<Field> plain =
        is_extreme_temperature(variable) ? find_plain_temperature(file.fields) : std::nullopt;
    std::shared_ptr<Series> series = plain ? file.open(*plain, variable) : nullptr;
    return series && is_sub_daily(*series) ? series : nullptr;
  });
}

std::shared_ptr<Series> require_series(const WeatherFile& file, Variable variable, const std::string& name) {
  return naming_the_file(file, [&] {
    return name.empty() ? open_likely_series(file, variable) : open_named_series(file, variable, name);
  });
}

std::string list_fields(const WeatherFile& file) {
  constexpr size_t longest = 400;
  std::string names;
  for (const Field& field : file.fields) {
    if (names.size() > longest) return names + " and more";
    names += (names.empty() ? "" : ", ") + field.name;
  }
  return names.empty() ? "no values by date and place" : names;
}

}  // namespace sunlift
