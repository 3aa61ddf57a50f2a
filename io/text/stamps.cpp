#include "io/text/stamps.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "engine/core/names.hpp"
#include "io/text/scanner.hpp"

namespace sunlift {
namespace {

std::string stamp_of(const std::filesystem::path& path) {
  std::error_code error;
  const std::uintmax_t bytes = std::filesystem::file_size(path, error);
  if (error) return "";
  return fmt::format("|{}|{}", bytes, std::filesystem::last_write_time(path, error).time_since_epoch().count());
}

void append_file_stamps(std::string& key, const Settings& setting) {
  if (setting.is_text()) {
    const bool is_path_key = setting.key() == "path" || setting.key() == "table" || setting.key() == "wells";
    const bool is_label =
        setting.key() == "column" || setting.key() == "name" || setting.key() == "within" || setting.key() == "layer";
    if (is_path_key || (!is_label && names_file(setting))) key += file_stamp(setting.path());
  } else if (setting.is_list() || (setting.is_table() && setting.key() != "aliases")) {
    for (const Settings& item : setting.items()) append_file_stamps(key, item);
  }
}

}  // namespace

bool names_file(const Settings& setting) {
  if (!setting.is_text()) return false;
  const std::string extension = std::filesystem::path(setting.text()).extension();
  return extension.size() > 2 && is_letter(extension[1]);
}

std::string file_stamp(const std::string& path) {
  std::string stamp = "|" + path + stamp_of(path);
  std::error_code no_folder;
  for (const auto& entry : std::filesystem::directory_iterator(path, no_folder)) stamp += stamp_of(entry.path());
  if (fold_name(std::filesystem::path(path).extension().string()) == "csv") return stamp;
  static const std::vector<std::string> sidecars = split("dbf shx prj cpg DBF SHX PRJ CPG tfw wld hdr dat map id", " ");
  for (const std::string& ending : sidecars) stamp += stamp_of(std::filesystem::path(path).replace_extension(ending));
  return stamp + stamp_of(path + ".aux.xml") + stamp_of(path + "-wal");
}

std::string cache_key(const Settings& setting) {
  std::string key = setting ? setting.to_json() : "";
  append_file_stamps(key, setting);
  return key;
}

}  // namespace sunlift
