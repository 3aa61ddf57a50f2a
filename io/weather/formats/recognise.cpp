// Telling the format of a weather file from its first bytes, its size and its name.
#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "engine/core/names.hpp"
#include "io/text/files.hpp"
#include "io/text/scanner.hpp"
#include "io/text/spreadsheet.hpp"
#include "io/weather/formats/imd_binary.hpp"
#include "io/weather/formats/netcdf_file.hpp"
#include "io/weather/formats/station_file.hpp"
#include "io/weather/formats/table_file.hpp"

namespace sunlift {
namespace {

using namespace std::string_view_literals;

// What a file is, with the remedy, if it is of a kind that users take for weather that Sunlift reads.
std::string_view unusable_kind(std::string_view start, const std::string& path, std::string_view extension) {
  const std::string words = fold_name(start.substr(0, 64));
  if (start.empty()) return "it is empty, as after a failed download. Get it again.";
  if (trimmed(start).starts_with('<') &&
      (words.starts_with("doctype") || words.starts_with("html") || words.starts_with("xml") ||
       words.starts_with("head") || words.starts_with("br"))) {
    return "this is an HTML page, probably a server's error message, saved in place of the data. Download it again.";
  }
  if (start.starts_with("GRIB")) return "this is GRIB. Download it as NetCDF, or convert it with `cdo -f nc copy`.";
  if (start.starts_with("\x1F\x8B\x08") || (start.starts_with("PK\x03\x04") && !is_spreadsheet_name(path))) {
    return "this is a compressed archive. Unpack it, and name the files inside.";
  }
  if (start.starts_with("II*\0"sv) || start.starts_with("MM\0*"sv))
    return "this is a TIFF image. Give daily weather as NetCDF.";
  if (extension == "cli" || extension == "pen") {
    return "this is a CLIMWAT file of monthly means. Give daily data, which `sunlift fetch` downloads.";
  }
  return "";
}

// The ASCII of a file's first lines, whatever its encoding.
std::string plain_start(const std::string& path) {
  std::string start = read_file_start(path, 8192);
  std::erase_if(start, [](char c) { return c == 0 || static_cast<unsigned char>(c) >= 0x80; });
  std::ranges::replace(start, '\r', '\n');
  return start;
}

std::unique_ptr<WeatherFile> open_text_format(const std::string& path, const FileHints& hints) {
  const std::string start = plain_start(path);
  for (const auto open : {open_dhm, open_dssat, open_ghcn_text}) {
    if (std::unique_ptr<WeatherFile> file = open(path, start, hints)) return file;
  }
  return open_point_columns(path, start);
}

}  // namespace

std::unique_ptr<WeatherFile> open_weather_file(const std::string& path, const FileHints& hints) {
  std::error_code error;
  const std::uint64_t bytes = std::filesystem::file_size(path, error);
  if (error)
    throw InputError(path,
                     fmt::format("cannot be read ({}). Name a file, or files as in folder/*.nc.", error.message()));
  const std::string start = read_file_start(path, 512);
  const std::string extension = fold_name(std::filesystem::path(path).extension().string());
  if (start.starts_with("CDF\x01") || start.starts_with("CDF\x02") || start.starts_with("CDF\x05") ||
      start.starts_with("\x89HDF")) {
    return open_netcdf(path);
  }
  if (const std::string_view kind = unusable_kind(start, path, extension); !kind.empty())
    throw InputError(path, std::string(kind));
  if (extension == "grd" || (is_imd_year_size(bytes) && extension != "csv" && extension != "txt")) {
    return open_imd_binary(path, bytes, hints.year);
  }
  if (extension == "nc" || extension == "nc4")
    throw InputError(path, "despite its name, this is not NetCDF. Get it again.");
  if (extension == "json" || extension == "geojson" || trimmed(start).starts_with('{')) {
    return open_weather_table(power_json_as_table(read_text_file(path, Table::max_bytes / 4), path), hints);
  }
  if (std::unique_ptr<WeatherFile> file = is_spreadsheet_name(path) ? nullptr : open_text_format(path, hints))
    return file;
  return open_weather_table(Table::from_file(path, weather_table_options(hints)), hints);
}

}  // namespace sunlift
