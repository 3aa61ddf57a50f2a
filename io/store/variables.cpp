#include "io/store/variables.hpp"

#include <fmt/format.h>
#include <hdf5_hl.h>

#include <algorithm>
#include <limits>
#include <numeric>

namespace sunlift {
namespace {

constexpr float float_fill = std::numeric_limits<float>::quiet_NaN();

constexpr const char* wgs84 =
    R"(GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],)"
    R"(UNIT["degree",0.0174532925199433],AXIS["Latitude",NORTH],AXIS["Longitude",EAST],AUTHORITY["EPSG","4326"]])";

void write_whole(hid_t dataset, hid_t type, const void* values) {
  h5::check(H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values));
}

void set_texts(hid_t object, std::initializer_list<std::pair<std::string, std::string>> attributes) {
  for (const auto& [name, text] : attributes) h5::set_text(object, name, text);
}

h5::Handle string_type() {
  h5::Handle type(H5Tcopy(H5T_C_S1));
  h5::check(H5Tset_size(type, H5T_VARIABLE));
  h5::check(H5Tset_cset(type, H5T_CSET_UTF8));
  return type;
}

std::vector<const char*> pointers_to(const std::vector<std::string>& labels) {
  std::vector<const char*> pointers(labels.size());
  std::ranges::transform(labels, pointers.begin(), &std::string::c_str);
  return pointers;
}

template <class Range, class Label>
std::vector<std::string> labels_of(const Range& items, Label label) {
  std::vector<std::string> labels(items.size());
  std::ranges::transform(items, labels.begin(), label);
  return labels;
}

}  // namespace

StoreVariables::StoreVariables(hid_t file, const Study& study) : file_(file) {
  const Agronomy& agronomy = study.agronomy;
  add_text_axis("schedule", "irrigation schedule", labels_of(study.schedules, schedule_name));
  add_text_axis("crop", "crop", labels_of(study.crops, [&](int crop) { return agronomy.crops[crop].id; }));
  add_text_axis("planting", "planting date, as month and day",
                labels_of(study.plantings, [](MonthDay date) { return to_string(date); }));
  add_text_axis("method", "irrigation method", labels_of(agronomy.methods, &Method::id));

  std::vector<int> counting(study.record.days());
  std::iota(counting.begin(), counting.end(), 0);
  h5::set_text(add_axis("month", H5T_NATIVE_INT, &counting[1], 12), "long_name", "calendar month");
  set_texts(add_axis("time", H5T_NATIVE_INT, counting.data(), counting.size()),
            {{"standard_name", "time"},
             {"units", fmt::format("days since {}-01-01", study.record.first_year)},
             {"calendar", "proleptic_gregorian"},
             {"axis", "T"}});

  const Grid& grid = study.land.grid;
  std::vector<double> lats(grid.rows);
  std::vector<double> lons(grid.columns);
  for (int row = 0; row < grid.rows; ++row) lats[row] = grid.lat(row);
  for (int column = 0; column < grid.columns; ++column) lons[column] = grid.lon(column);
  set_texts(add_axis("lat", H5T_NATIVE_DOUBLE, lats.data(), lats.size()),
            {{"standard_name", "latitude"}, {"units", "degrees_north"}, {"axis", "Y"}});
  set_texts(add_axis("lon", H5T_NATIVE_DOUBLE, lons.data(), lons.size()),
            {{"standard_name", "longitude"}, {"units", "degrees_east"}, {"axis", "X"}});

  const h5::Handle crs = h5::create_dataset(file_, "crs", H5T_NATIVE_INT, {});
  write_whole(crs, H5T_NATIVE_INT, counting.data());
  set_texts(crs, {{"grid_mapping_name", "latitude_longitude"}, {"crs_wkt", wgs84}});
  write_methods(study);
}

hid_t StoreVariables::add_axis(const std::string& name, hid_t type, const void* values, hsize_t length) {
  const int id = static_cast<int>(axes_.size());
  const h5::Handle& axis = axes_[name] = h5::create_dataset(file_, name, type, {{length}});
  write_whole(axis, type, values);
  h5::check(H5DSset_scale(axis, name.c_str()));
  h5::check(H5Awrite(h5::Handle(H5Acreate2(axis, "_Netcdf4Dimid", H5T_NATIVE_INT, h5::Handle(H5Screate(H5S_SCALAR)),
                                           H5P_DEFAULT, H5P_DEFAULT)),
                     H5T_NATIVE_INT, &id));
  return axis;
}

void StoreVariables::add_text_axis(const std::string& name, const std::string& long_name,
                                   const std::vector<std::string>& labels) {
  h5::set_text(add_axis(name, string_type(), pointers_to(labels).data(), labels.size()), "long_name", long_name);
}

h5::Handle StoreVariables::create(const ArrayMeaning& meaning, hid_t type, const std::vector<std::string>& axes,
                                  const h5::Layout& layout) const {
  h5::Handle dataset = h5::create_dataset(file_, std::string(meaning.name), type, layout);
  for (unsigned axis = 0; axis < axes.size(); ++axis) h5::check(H5DSattach_scale(dataset, axes_.at(axes[axis]), axis));
  h5::set_text(dataset, "long_name", std::string(meaning.long_name));
  if (!meaning.units.empty()) h5::set_text(dataset, "units", std::string(meaning.units));
  if (axes.back() == "lon") h5::set_text(dataset, "grid_mapping", "crs");
  return dataset;
}

h5::Handle StoreVariables::create(StoreArray array, const Study& study, const std::string& origin) const {
  const ArrayLayout layout(array, study);
  h5::Handle dataset = create(store_arrays[static_cast<size_t>(array)], H5T_NATIVE_FLOAT, layout.axes,
                              {layout.shape, layout.chunk, &float_fill});
  if (!origin.empty()) h5::set_text(dataset, "origin", origin);
  if (study.is_sample) h5::set_text(dataset, "comment", "sample data, not for planning");
  return dataset;
}

void StoreVariables::write_methods(const Study& study) const {
  const std::vector<Method>& methods = study.agronomy.methods;
  std::vector<double> efficiencies;
  std::vector<double> heads_m;
  const double fill = float_fill;
  for (const Method& method : methods) {
    heads_m.push_back(method.operating_head_m);
    for (const int crop : study.crops) {
      efficiencies.push_back(method.efficiency_for(study.agronomy.crops[crop].traits).value_or(fill));
    }
  }
  write_whole(create({"method_efficiency", "1", "net need over gross need; fill where the method does not apply"},
                     H5T_NATIVE_DOUBLE, {"method", "crop"}, {{methods.size(), study.crops.size()}, {}, &fill}),
              H5T_NATIVE_DOUBLE, efficiencies.data());
  write_whole(create({"method_head", "m", "operating head"}, H5T_NATIVE_DOUBLE, {"method"}, {{methods.size()}}),
              H5T_NATIVE_DOUBLE, heads_m.data());
  const auto schedules = labels_of(methods, [](const Method& method) { return schedule_name(method.depth_mm); });
  const h5::Handle text = string_type();
  write_whole(
      create({"method_schedule", "", "the schedule that the method uses"}, text, {"method"}, {{methods.size()}}), text,
      pointers_to(schedules).data());
}

void StoreVariables::write_cells(const Study& study) const {
  const Land& land = study.land;
  const std::vector<hsize_t> shape{static_cast<hsize_t>(land.grid.rows), static_cast<hsize_t>(land.grid.columns)};
  const auto write = [&]<class T>(const ArrayMeaning& meaning, hid_t type, T fill, auto value_of) {
    std::vector<T> values(land.cells.size(), fill);
    for (int i = 0; i < land.grid.size(); ++i) {
      if (land.cells[i].inside()) values[i] = static_cast<T>(value_of(land.cells[i], i));
    }
    h5::Handle dataset = create(meaning, type, {"lat", "lon"}, {shape, shape, &fill});
    write_whole(dataset, type, values.data());
    return dataset;
  };
  write({"inside_share", "1", "share of the cell inside the boundary"}, H5T_NATIVE_FLOAT, float_fill,
        [](const Cell& cell, int) { return cell.inside_share; });
  write({"area", "km2", "area of the cell inside the boundary"}, H5T_NATIVE_FLOAT, float_fill,
        [&](const Cell& cell, int i) { return cell.inside_share * area_km2(land.grid.box(i)); });
  write({"elevation", "m", "elevation"}, H5T_NATIVE_FLOAT, float_fill,
        [](const Cell& cell, int) { return cell.elevation_m; });
  write({"weather_distance", "km", "distance to the farthest source of temperature or rain"}, H5T_NATIVE_FLOAT,
        float_fill, [](const Cell& cell, int) { return cell.has_data() ? cell.weather_distance_km : float_fill; });

  const auto name_codes = [](hid_t dataset, const std::string& attribute, const std::vector<std::int16_t>& codes,
                             const std::vector<std::string>& names) {
    std::string meanings;
    for (std::string name : names) {
      std::ranges::replace(name, ' ', '_');
      meanings += (meanings.empty() ? "" : " ") + name;
    }
    h5::set_numbers(dataset, attribute, H5T_NATIVE_INT16, codes.data(), codes.size());
    h5::set_text(dataset, "flag_meanings", meanings);
  };
  std::vector<std::int16_t> soils(study.agronomy.soils.size());
  std::iota(soils.begin(), soils.end(), 0);
  name_codes(
      write({"soil", "", "soil"}, H5T_NATIVE_INT16, std::int16_t{-1}, [](const Cell& cell, int) { return cell.soil; }),
      "flag_values", soils, labels_of(study.agronomy.soils, &Soil::id));
  std::vector<std::int16_t> masks(flag_meanings.size());
  std::ranges::transform(flag_meanings, masks.begin(), &FlagMeaning::flag);
  name_codes(write({"quality_flags", "", "data quality"}, H5T_NATIVE_INT16, std::int16_t{-1},
                   [](const Cell& cell, int) { return cell.flags; }),
             "flag_masks", masks, labels_of(flag_meanings, &FlagMeaning::id));
}

}  // namespace sunlift
