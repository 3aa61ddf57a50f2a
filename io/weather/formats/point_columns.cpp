// The bias-corrected CMIP6 of Mishra, Bhatia and Tiwari (2020): a line of longitudes, one of latitudes, and then the
// year, the month, the day and a value for each point.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <fstream>

#include "engine/core/error.hpp"
#include "engine/core/names.hpp"
#include "io/weather/formats/station_file.hpp"

namespace sunlift {
namespace {

constexpr size_t date_words = 3;
constexpr size_t no_word = 0;

// A country's file may have a gigabyte, so only the start of each line is remembered.
class PointColumns final : public Series {
 public:
  void read(const Selection& selection, size_t first, std::span<float> values) const override {
    std::ifstream file(path, std::ios::binary);
    std::string line;
    auto out = values.begin();
    for (size_t step = first; out != values.end(); ++step) {
      std::getline(file.seekg(lines[step].first), line);
      const std::vector<std::string_view> words = words_in(line);
      try {
        if (words.size() != date_words + points) {
          throw InputError(
              fmt::format("the line does not have a value for each of the {} points. Get the file again.", points));
        }
        for (const size_t row : selection.rows) {
          for (const size_t column : selection.columns) {
            const size_t word = word_at[row * layout.lons.size() + column];
            const float value = word == no_word ? no_value : weather_value(words[word], false);
            *out++ = value < -50 ? no_value : value;  // as its authors' own reader has it
          }
        }
      } catch (const InputError& error) {
        throw InputError(place(step, 0), error.what());
      }
    }
  }

  [[nodiscard]] std::string place(size_t step, size_t /*column*/) const override {
    return fmt::format("{}:{}", path, lines[step].second);
  }

  size_t points = 0;
  std::vector<size_t> word_at;                           // [row][column]
  std::vector<std::pair<std::streamoff, size_t>> lines;  // of each step: where it starts, and its number
};

class PointColumnsFile final : public WeatherFile {
 public:
  explicit PointColumnsFile(const std::string& name) {
    series_.path = path = name;
    const std::string folded = fold_name(std::filesystem::path(name).filename().string());
    Field& field = fields.emplace_back(Field{"values"});
    for (const char* usual : {"precip", "tmax", "tmin"}) {
      if (folded.find(usual) != std::string::npos) field.name = usual;
    }
    std::ifstream file(name, std::ios::binary);
    std::string line;
    std::vector<double> lons;
    std::streamoff start = 0;
    for (size_t number = 1; std::getline(file, line); ++number, start += std::ssize(line) + 1) {
      try {
        if (number == 1) lons = degrees_in(line, parse_longitude);
        if (number == 2) lay_out(degrees_in(line, parse_latitude), lons);
        if (number > 2) add_day(line, start, number);
      } catch (const InputError& error) {
        throw InputError(fmt::format("{}:{}", path, number), error.what());
      }
    }
  }

  [[nodiscard]] std::shared_ptr<Series> open(const Field& field, Variable /*variable*/) const override {
    auto series = std::make_shared<PointColumns>(series_);
    series->field = field;
    return series;
  }

 private:
  static std::vector<double> degrees_in(std::string_view line, double (*parse)(std::string_view, Spelling)) {
    const std::vector<std::string_view> words = words_in(line);
    std::vector<double> degrees;
    for (size_t i = date_words; i < words.size(); ++i) degrees.push_back(parse(words[i], {}));
    return degrees;
  }

  // The points are those of a grid that lie in one basin or country.
  void lay_out(const std::vector<double>& lats, const std::vector<double>& lons) {
    constexpr size_t most_grid_points = 1'000'000;
    if (lats.size() != lons.size() || lats.empty()) {
      throw InputError(
          fmt::format("there are {} latitudes for {} longitudes. Get the file again.", lats.size(), lons.size()));
    }
    Layout& layout = series_.layout = {true, lats, lons};
    for (std::vector<double>* axis : {&layout.lats, &layout.lons}) {
      std::ranges::sort(*axis);
      axis->erase(std::unique(axis->begin(), axis->end()), axis->end());
    }
    if (layout.lats.size() * layout.lons.size() > most_grid_points) {
      throw InputError("the points lie on no grid of a million points or fewer. Give them as a table, or as NetCDF.");
    }
    series_.points = lats.size();
    series_.word_at.assign(layout.lats.size() * layout.lons.size(), no_word);
    for (size_t i = 0; i < lats.size(); ++i) {
      const size_t row = std::ranges::lower_bound(layout.lats, lats[i]) - layout.lats.begin();
      size_t& word = series_.word_at[row * layout.lons.size() +
                                     (std::ranges::lower_bound(layout.lons, lons[i]) - layout.lons.begin())];
      if (word != no_word)
        throw InputError(fmt::format("the point {:g}°N {:g}°E is there twice. Remove one.", lats[i], lons[i]));
      word = date_words + i;
    }
  }

  void add_day(std::string_view line, std::streamoff start, size_t number) {
    const std::vector<std::string_view> words = words_in(line.substr(0, 80));
    if (words.empty()) return;
    const auto whole = [&](size_t i) {
      return i < words.size() ? static_cast<int>(std::clamp(try_parse_number(words[i]).value_or(0), 0.0, 9999.0)) : 0;
    };
    const Date date{whole(0), whole(1), whole(2)};
    if (!is_valid(date)) throw InputError("the line does not begin with a year, a month and a day. Correct it.");
    series_.minutes.push_back(std::int64_t{day_number(date)} * minutes_per_day);
    series_.lines.emplace_back(start, number);
  }

  PointColumns series_;
};

}  // namespace

std::unique_ptr<WeatherFile> open_point_columns(const std::string& path, std::string_view start) {
  const std::vector<std::string_view> words = words_in(start.substr(0, start.find('\n')));
  const auto is_nan = [](std::string_view word) { return fold_name(word) == "nan"; };
  if (words.size() <= date_words || !std::all_of(words.begin(), words.begin() + date_words, is_nan)) return nullptr;
  return std::make_unique<PointColumnsFile>(path);
}

}  // namespace sunlift
