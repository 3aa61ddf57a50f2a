#include "io/text/spreadsheet.hpp"

#include <cpl_conv.h>
#include <fmt/core.h>
#include <gdal.h>
#include <ogr_api.h>

#include <array>
#include <memory>

#include "engine/core/error.hpp"
#include "engine/core/names.hpp"
#include "io/gis/gdal.hpp"
#include "io/text/csv.hpp"
#include "io/text/files.hpp"

namespace sunlift {
namespace {

using Workbook = std::unique_ptr<void, decltype(&GDALClose)>;
using Feature = std::unique_ptr<void, decltype(&OGR_F_Destroy)>;

constexpr int max_sheet_rows = 1'048'576;

std::string extension(const std::string& path) { return fold_name(CPLGetExtension(path.c_str())); }

}  // namespace

bool is_spreadsheet_name(const std::string& path) { return extension(path) == "xlsx" || extension(path) == "ods"; }

std::string spreadsheet_as_csv(const std::string& path) {
  ensure_gdal();
  for (const char* option : {"OGR_XLSX_HEADERS", "OGR_ODS_HEADERS"}) CPLSetThreadLocalConfigOption(option, "DISABLE");
  for (const char* option : {"OGR_XLSX_FIELD_TYPES", "OGR_ODS_FIELD_TYPES"})
    CPLSetThreadLocalConfigOption(option, "STRING");
  constexpr std::array<const char*, 3> drivers{"XLSX", "ODS", nullptr};
  const Workbook book(GDALOpenEx(path.c_str(), GDAL_OF_VECTOR, drivers.data(), nullptr, nullptr), GDALClose);
  if (!book) throw InputError(path, "it cannot be opened as a spreadsheet. Save it again as .xlsx or as CSV.");
  std::string csv;
  for (int sheet = 0; sheet < GDALDatasetGetLayerCount(book.get()) && csv.empty(); ++sheet) {
    OGRLayerH layer = GDALDatasetGetLayer(book.get(), sheet);
    while (const Feature row{OGR_L_GetNextFeature(layer), OGR_F_Destroy}) {
      for (int column = 0; column < OGR_F_GetFieldCount(row.get()); ++column) {
        if (column > 0) csv += ',';
        append_csv_field(csv, OGR_F_GetFieldAsString(row.get(), column));
      }
      csv += '\n';
    }
  }
  return csv;
}

void write_spreadsheet(const std::string& path, std::string_view csv, const std::vector<bool>& numeric) {
  ensure_gdal();
  PendingFile pending(path);
  const auto check = [&](bool succeeded) {
    if (!succeeded) throw std::runtime_error(fmt::format("{}: cannot be written ({}).", path, CPLGetLastErrorMsg()));
  };
  CPLErrorReset();
  GDALDriverH driver = GDALGetDriverByName(extension(path) == "ods" ? "ODS" : "XLSX");
  Workbook book(GDALCreate(driver, pending.path().c_str(), 0, 0, 0, GDT_Unknown, nullptr), GDALClose);
  check(book != nullptr);
  OGRLayerH layer = GDALDatasetCreateLayer(book.get(), "Sunlift", nullptr, wkbNone, nullptr);
  CsvReader reader(csv, ',');
  reader.next();
  for (size_t column = 0; column < reader.size(); ++column) {
    OGRFieldDefnH field =
        OGR_Fld_Create(std::string(reader.field(column)).c_str(), numeric[column] ? OFTReal : OFTString);
    const OGRErr added = OGR_L_CreateField(layer, field, FALSE);
    OGR_Fld_Destroy(field);
    check(added == OGRERR_NONE);
  }
  for (int rows = 2; reader.next(); ++rows) {
    if (rows > max_sheet_rows)
      throw InputError(path, "a sheet holds at most 1,048,576 rows. Write a .csv file instead.");
    const Feature row(OGR_F_Create(OGR_L_GetLayerDefn(layer)), OGR_F_Destroy);
    for (size_t column = 0; column < reader.size(); ++column) {
      const std::string text(reader.field(column));
      if (!text.empty()) OGR_F_SetFieldString(row.get(), static_cast<int>(column), text.c_str());
    }
    check(OGR_L_CreateFeature(layer, row.get()) == OGRERR_NONE);
  }
  book.reset();
  check(CPLGetLastErrorType() < CE_Failure);
  pending.commit();
}

}  // namespace sunlift
