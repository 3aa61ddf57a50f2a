// The files of configs/, which are compiled into the program.
#pragma once

#include <span>
#include <string_view>

namespace sunlift {

struct EmbeddedFile {
  std::string_view name;  // the path inside the folder, as "economics/supply.toml"
  std::string_view bytes;
};

std::span<const EmbeddedFile> embedded_configs();

/// The contents of configs/`name`, which must exist.
std::string_view embedded_config(std::string_view name);

}  // namespace sunlift
