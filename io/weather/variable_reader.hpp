// From what a run config says about a weather variable to its source.
#pragma once

#include <map>
#include <memory>

#include "io/text/settings.hpp"
#include "io/weather/file_source.hpp"

namespace sunlift {

/// Opens each file once, however many variables it holds.
class VariableReader {
 public:
  /// `table` is where to look for a variable that names no file of its own. It may be absent.
  VariableReader(Settings table, Record record) : table_(std::move(table)), record_(record) {}

  /// `setting` is a path, a list of paths, or the long form. If it is absent, the table is searched, and the result is
  /// null if that has no such column.
  std::shared_ptr<FileSource> open(Variable variable, const Settings& setting);

  /// The names of the table's columns, for messages.
  std::string table_columns();

  [[nodiscard]] std::vector<std::string> paths() const;
  [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }

 private:
  struct Request;
  struct OpenFile {
    FileHints hints;
    std::shared_ptr<const WeatherFile> file;
  };

  [[nodiscard]] Request read_request(Variable variable, const Settings& setting) const;
  std::vector<std::shared_ptr<const WeatherFile>> open_files(const Settings& where);
  std::optional<Conversion> settle_units(const Request& request, Series& series);
  double wind_to_2m(const Request& request, const Field& field);
  void note(Variable variable, const std::string& text);

  Settings table_;
  Record record_;
  std::map<std::string, OpenFile> files_;
  std::vector<std::string> notes_;
};

}  // namespace sunlift
