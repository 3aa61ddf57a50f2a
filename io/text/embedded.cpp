#include "io/text/embedded.hpp"

#include <stdexcept>
#include <string>

namespace sunlift {

std::string_view embedded_config(std::string_view name) {
  for (const EmbeddedFile& file : embedded_configs()) {
    if (file.name == name) return file.bytes;
  }
  throw std::logic_error("configs/" + std::string(name) + " is not compiled in");
}

}  // namespace sunlift
