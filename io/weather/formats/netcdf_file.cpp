#include "io/weather/formats/netcdf_file.hpp"
#include "io/text/scanner.hpp"

#include <fmt/format.h>
#include <netcdf.h>

#include <algorithm>
#include <cmath>

#include "engine/core/error.hpp"
#include "engine/core/names.hpp"
#include "io/text/quantities.hpp"
#include "io/weather/formats/netcdf_series.hpp"

namespace sunlift {
namespace {

bool is_among(std::string_view name, std::initializer_list<std::string_view> folded_names) {
  return std::ranges::find(folded_names, fold_name(name)) != folded_names.end();
}

std::optional<size_t> position_in(const NetcdfVariable& variable, const NetcdfVariable& axis) {
  if (axis.dimensions.empty()) return std::nullopt;
  const auto found = std::ranges::find(variable.dimensions, axis.dimensions.front());
  return found == variable.dimensions.end() ? std::nullopt : std::optional<size_t>(found - variable.dimensions.begin());
}

bool runs_along(const NetcdfVariable& variable, const NetcdfVariable& axis) {
  return axis.dimensions.empty() || position_in(variable, axis);
}

// The variables of an open file, and which of them are its coordinates.
class NetcdfHeader {
 public:
  explicit NetcdfHeader(const std::string& path) : file(path), path_(path) {
    file.refuse_truncated();
    variables = file.variables();
    std::erase_if(variables, [](const NetcdfVariable& variable) { return !variable.is_numeric(); });
    lat = find_coordinate({"lat", "latitude", "lats"}, {"degreesnorth", "degreenorth", "degreesn", "degreen"});
    lon = find_coordinate({"lon", "longitude", "long", "lons"}, {"degreeseast", "degreeeast", "degreese", "degreee"});
    time = find_time();
  }

  [[nodiscard]] bool holds_weather(const NetcdfVariable& variable) const {
    return !variable.shape.empty() && variable.id != lat.id && variable.id != lon.id && variable.id != time.id &&
           runs_along(variable, lat) && runs_along(variable, lon) && runs_along(variable, time) &&
           variable.name != file.text(time, "bounds");
  }

  [[nodiscard]] const NetcdfVariable* named(std::initializer_list<std::string_view> names) const {
    const auto found = std::ranges::find_if(variables, [&](const auto& v) { return is_among(v.name, names); });
    return found == variables.end() ? nullptr : &*found;
  }

  [[nodiscard]] Layout layout() const {
    Layout layout{lat.dimensions.empty() || lat.dimensions != lon.dimensions, degrees(lat, 90), degrees(lon, 360)};
    const NetcdfVariable* height = named({"orog", "elevation", "elev", "altitude", "alt", "asurf"});
    const size_t rank = lon.shape.size() + (layout.is_grid ? lat.shape.size() : 0);
    if (height == nullptr || height->shape.size() != rank || !runs_along(*height, lat) || !runs_along(*height, lon) ||
        !is_among(file.text(*height, "units"), {"m", "metres", "meters", "metre", "meter"})) {
      return layout;
    }
    const std::vector<double> stored = file.values(*height);
    const Packing packing = Packing::of(file, *height);
    const size_t columns = layout.lons.size();
    const bool transposed = rank == 2 && position_in(*height, lon) == 0U;
    for (size_t i = 0; i < stored.size(); ++i) {
      const double metres = packing.unpack(stored[transposed ? i % columns * layout.lats.size() + i / columns : i]);
      layout.elevations_m.push_back(metres > -500 && metres < 9000 ? std::optional(metres) : std::nullopt);
    }
    return layout;
  }

  // With bounds, a step is placed by its middle, wherever in it the stamp lies.
  void read_times(Series& series) const {
    try {
      const TimeUnits units = TimeUnits::parse(file.text(time, "units"), file.text(time, "calendar"));
      const std::vector<double> stamps = file.values(time);
      const auto bounds = std::ranges::find(variables, file.text(time, "bounds"), &NetcdfVariable::name);
      std::vector<double> edges;
      if (bounds != variables.end() && bounds->shape == std::vector<size_t>{stamps.size(), 2})
        edges = file.values(*bounds);
      series.calendar = units.calendar;
      series.stamps_end_steps = edges.empty();
      for (size_t i = 0; i < stamps.size(); ++i) {
        series.minutes.push_back(units.minute(edges.empty() ? stamps[i] : (edges[2 * i] + edges[2 * i + 1]) / 2));
        if (!edges.empty() && (edges[2 * i + 1] - edges[2 * i]) * units.minutes_per_unit > 27.0 * minutes_per_day) {
          throw InputError("each value covers a month or more, so this is monthly data. Give daily data.");
        }
      }
    } catch (const InputError& error) {
      if (error.has_place()) throw;
      throw InputError(path_ + ": " + time.name, error.what());
    }
  }

  NetcdfHandle file;
  std::vector<NetcdfVariable> variables;
  NetcdfVariable lat;
  NetcdfVariable lon;
  NetcdfVariable time;

 private:
  [[nodiscard]] NetcdfVariable find_coordinate(std::initializer_list<std::string_view> names,
                                               std::initializer_list<std::string_view> units) const {
    const NetcdfVariable* found = named(names);
    for (const NetcdfVariable& variable : variables) {
      if (found == nullptr && variable.shape.size() == 1 && is_among(file.text(variable, "units"), units))
        found = &variable;
    }
    if (found == nullptr || found->shape.size() > 1) {
      throw InputError(path_, fmt::format("it has no axis '{}', so it is not on a latitude-longitude grid. Regrid it, "
                                          "as with `cdo remapbil`.",
                                          *names.begin()));
    }
    return *found;
  }

  // Files made from GRIB may have both the forecast's start, `time`, and `valid_time`.
  [[nodiscard]] NetcdfVariable find_time() const {
    const NetcdfVariable* found = nullptr;
    for (const NetcdfVariable& variable : variables) {
      if (variable.shape.size() > 1 || fold_name(file.text(variable, "units")).find("since") == std::string::npos)
        continue;
      if (found == nullptr || variable.shape.size() > found->shape.size() ||
          (variable.shape.size() == found->shape.size() && is_among(variable.name, {"validtime"}))) {
        found = &variable;
      }
    }
    if (found == nullptr) {
      throw InputError(path_,
                       "it has no time axis with units like \"days since 2009-01-01\", so it is not daily weather. "
                       "Name another file.");
    }
    return *found;
  }

  // A float's 27.7 is 27.700001 as a double, and must meet the 27.7 of another file.
  [[nodiscard]] std::vector<double> degrees(const NetcdfVariable& axis, double limit) const {
    std::vector<double> values = file.values(axis);
    const Packing packing = Packing::of(file, axis);
    for (double& value : values) {
      value = packing.unpack(value);
      if (!(std::abs(value) <= limit)) {
        throw InputError(path_ + ": " + axis.name,
                         fmt::format("{} is not in degrees. Give a file on a latitude-longitude grid.", value));
      }
      if (axis.type == NC_FLOAT) value = parse_number(fmt::format("{}", static_cast<float>(value)));
      value = std::round(std::remainder(value, 360) * 1e7) / 1e7;
    }
    return values;
  }

  std::string path_;
};

class NetcdfFile final : public WeatherFile {
 public:
  explicit NetcdfFile(const std::string& name) {
    path = name;
    const NetcdfHeader header(path);
    const NetcdfHandle& file = header.file;
    NetcdfSeries shared({}, {}, {});
    shared.path = path;
    shared.layout = header.layout();
    header.read_times(shared);
    const NetcdfVariable* height = header.named({"height"});
    // As the Climate Data Store and CDO record a daily mean.
    const std::string history = fold_name(file.text({NC_GLOBAL}, "history"));
    const bool was_averaged = mentions(history, {"howmean", "daymean"}) && !mentions(history, {"howsum", "daysum"});
    for (const NetcdfVariable& variable : header.variables) {
      if (!header.holds_weather(variable)) continue;
      Field field{variable.name, file.text(variable, "units"), file.text(variable, "long_name"),
                  file.text(variable, "standard_name")};
      const std::string step_type = file.text(variable, "GRIB_stepType");
      field.is_time_mean = file.text(variable, "cell_methods").ends_with("time: mean") ||
                           (was_averaged && (step_type == "accum" || variable.name == "tp"));
      field.covers_step_before =
          shared.stamps_end_steps &&
          (step_type == "accum" || step_type == "avg" ||
           is_among(variable.name, {"tp", "ssrd", "mtpr", "msdwswrf", "avgtprate", "avgsdswrf"}));
      if (height != nullptr && height->shape.empty() &&
          file.text(variable, "coordinates").find("height") != std::string::npos) {
        field.height_m = file.values(*height).front();
      }
      AxisOrder axes{position_in(variable, header.time),
                     shared.layout.is_grid ? position_in(variable, header.lat) : std::nullopt,
                     position_in(variable, header.lon)};
      std::string extra_dimension;
      for (size_t i = 0; i < variable.shape.size(); ++i) {
        if (variable.shape[i] == 1 || i == axes.time || i == axes.row || i == axes.column) continue;
        const std::string dimension = file.dimension_name(variable.dimensions[i]);
        if (dimension == "expver" && variable.shape[i] == 2) {
          axes.version = i;
        } else {
          extra_dimension = fmt::format("'{}' of length {}", dimension, variable.shape[i]);
        }
      }
      if (axes.time && (axes.time == axes.row || axes.time == axes.column)) continue;
      fields.push_back(std::move(field));
      entries_.push_back({NetcdfSeries(variable, axes, Packing::of(file, variable)), extra_dimension});
    }
    shared_ = std::make_unique<NetcdfSeries>(std::move(shared));
  }

  [[nodiscard]] std::shared_ptr<Series> open(const Field& field, Variable /*variable*/) const override {
    const Entry& entry = entries_[std::ranges::find(fields, field.name, &Field::name) - fields.begin()];
    if (!entry.extra_dimension.empty()) {
      throw InputError(
          path + ": " + field.name,
          fmt::format("it has a further dimension, {}. Select one level or member first.", entry.extra_dimension));
    }
    auto series = std::make_shared<NetcdfSeries>(entry.series);
    static_cast<Series&>(*series) = *shared_;
    series->field = field;
    return series;
  }

 private:
  struct Entry {
    NetcdfSeries series;
    std::string extra_dimension;
  };

  std::unique_ptr<Series> shared_;  // the places and times, which all fields have in common
  std::vector<Entry> entries_;
};

}  // namespace

std::unique_ptr<WeatherFile> open_netcdf(const std::string& path) { return std::make_unique<NetcdfFile>(path); }

}  // namespace sunlift
