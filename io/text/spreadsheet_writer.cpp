// Writing xlsx and ods files through GDAL.
#include <gdal.h>
#include <ogr_api.h>

#include <memory>

#include <filesystem>

#include "engine/core/error.hpp"
#include "engine/core/names.hpp"
#include "io/text/csv.hpp"
#include "io/text/gdal_writer.hpp"
#include "io/text/spreadsheet.hpp"

namespace sunlift {
namespace {

constexpr int max_sheet_rows = 1'048'576;

std::string extension(const std::string& path) { return fold_name(std::filesystem::path(path).extension().string()); }

void fill_workbook(GDALDatasetH book, const std::string& path, std::string_view csv, const std::vector<bool>& numeric) {
  OGRLayerH layer = GDALDatasetCreateLayer(book, "Sunlift", nullptr, wkbNone, nullptr);
  require_gdal(layer != nullptr, path);
  CsvReader reader(csv, ',');
  reader.next();
  for (size_t column = 0; column < reader.size(); ++column) {
    OGRFieldDefnH field =
        OGR_Fld_Create(std::string(reader.field(column)).c_str(), numeric[column] ? OFTReal : OFTString);
    const OGRErr added = OGR_L_CreateField(layer, field, FALSE);
    OGR_Fld_Destroy(field);
    require_gdal(added == OGRERR_NONE, path);
  }
  for (int rows = 2; reader.next(); ++rows) {
    if (rows > max_sheet_rows)
      throw InputError(path, "a sheet holds at most 1,048,576 rows. Write a .csv file instead.");
    const std::unique_ptr<void, decltype(&OGR_F_Destroy)> row(OGR_F_Create(OGR_L_GetLayerDefn(layer)), OGR_F_Destroy);
    for (size_t column = 0; column < reader.size(); ++column) {
      const std::string text(reader.field(column));
      if (!text.empty()) OGR_F_SetFieldString(row.get(), static_cast<int>(column), text.c_str());
    }
    require_gdal(OGR_L_CreateFeature(layer, row.get()) == OGRERR_NONE, path);
  }
}

}  // namespace

bool is_spreadsheet_name(const std::string& path) { return extension(path) == "xlsx" || extension(path) == "ods"; }

void write_spreadsheet(const std::string& path, std::string_view csv, const std::vector<bool>& numeric) {
  write_dataset(path, extension(path) == "ods" ? "ODS" : "XLSX",
                [&](GDALDatasetH book) { fill_workbook(book, path, csv, numeric); });
}

}  // namespace sunlift
