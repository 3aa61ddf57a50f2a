#include "io/report/draw/png.hpp"

#include <png.h>

#include <memory>
#include <stdexcept>
#include <vector>

namespace sunlift::draw {

std::string encode_png(const std::uint32_t* pixels, int width, int height) {
  std::vector<std::uint8_t> rgb(3 * static_cast<size_t>(width) * height);
  for (auto out = rgb.begin(); out != rgb.end(); ++pixels) {
    for (const unsigned shift : {16U, 8U, 0U}) *out++ = static_cast<std::uint8_t>(*pixels >> shift);
  }
  png_image image{.version = PNG_IMAGE_VERSION,
                  .width = static_cast<png_uint_32>(width),
                  .height = static_cast<png_uint_32>(height),
                  .format = PNG_FORMAT_RGB,
                  .flags = PNG_IMAGE_FLAG_FAST};
  png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
  const auto bytes = std::make_unique_for_overwrite<char[]>(size);
  if (png_image_write_to_memory(&image, bytes.get(), &size, 0, rgb.data(), 0, nullptr) == 0)
    throw std::runtime_error(image.message);
  return {bytes.get(), size};
}

}  // namespace sunlift::draw
