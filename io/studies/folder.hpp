// Writing everything about a map, a comparison or an allocation into a folder.
#pragma once

#include <string>
#include <vector>

#include "io/studies/allocate.hpp"
#include "io/studies/compare.hpp"

namespace sunlift {

/// With neither formats nor layers, every layer gets a PNG, and only the main ones SVG and PDF as well.
struct FolderOptions {
  std::vector<std::string> formats;  // of csv, json, tif, nc, gpkg, png, svg and pdf; all if empty
  std::vector<std::string> layers;   // those that get rasters and pictures; all if empty
  std::vector<std::string> inputs;   // files that must not be written over
};

/// Every file that a scenario names.
std::vector<std::string> files_named_in(const Settings& scenario);

/// Each returns the number of files. Bad options are refused before any is written.
size_t write_folder(const ScenarioMap& map, const std::string& folder, const FolderOptions& options = {});
size_t write_folder(const Comparison& comparison, const std::string& folder, const FolderOptions& options = {});
size_t write_folder(const Allocation& allocation, const std::string& folder, const FolderOptions& options = {});

}  // namespace sunlift
