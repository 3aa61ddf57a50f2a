// Weather tables and NASA POWER's files, from their bytes to daily values. NetCDF and xlsx have libraries' parsers.
#include <unistd.h>

#include <cmath>
#include <fstream>

#include "io/weather/variable_reader.hpp"
#include "tests/fuzz/fuzz.hpp"

void sunlift::fuzz::take(std::string_view input) {
  if (input.starts_with("CDF") || input.starts_with("\x89HDF")) return;
  static const std::string path = "weather-" + std::to_string(::getpid()) + ".txt";
  std::ofstream(path, std::ios::binary) << input;
  VariableReader reader(Settings::of_text(path, "table", ""), {});
  for (size_t i = 0; i < variable_names.size(); ++i) {
    const auto variable = static_cast<Variable>(i);
    const std::shared_ptr<FileSource> source = reader.open(variable, {});
    if (!source) continue;
    const int year = source->period().first.year;
    std::vector<float> values(source->points(whole_earth).size() * days_in_year(year));
    source->read(whole_earth, year, values);
    for (const float value : values) require(!std::isinf(value));
  }
}
