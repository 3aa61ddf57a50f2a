// Telling when a setting, or a file that it names, has changed.
#pragma once

#include "io/text/settings.hpp"

namespace sunlift {

/// Whether the text ends as a file's name does, and so is no number or quantity.
bool names_file(const Settings& setting);

/// Changes if the file does, or any that GDAL reads with it: those beside it, or those in it if it is a folder.
std::string file_stamp(const std::string& path);

/// Changes if the setting does, or any file that it names.
std::string cache_key(const Settings& setting);

}  // namespace sunlift
