#include "io/report/draw/png.hpp"

#include <libdeflate.h>

#include <memory>
#include <new>
#include <string_view>

namespace sunlift::draw {
namespace {

void append_big_endian(std::string& bytes, std::uint32_t value) {
  for (const unsigned shift : {24U, 16U, 8U, 0U}) bytes += static_cast<char>(value >> shift);
}

void append_chunk(std::string& file, std::string_view type, std::string_view data) {
  append_big_endian(file, data.size());
  const size_t start = file.size();
  file.append(type).append(data);
  append_big_endian(file, libdeflate_crc32(0, &file[start], file.size() - start));
}

}  // namespace

std::string encode_png(const std::uint32_t* pixels, int width, int height) {
  // Each row opens with filter 0, none: flat colours compress well as they are.
  std::string rows((3 * static_cast<size_t>(width) + 1) * height, '\0');
  char* out = rows.data();
  for (int row = 0; row < height; ++row) {
    ++out;
    for (int column = 0; column < width; ++column, ++pixels) {
      *out++ = static_cast<char>(*pixels >> 16U);
      *out++ = static_cast<char>(*pixels >> 8U);
      *out++ = static_cast<char>(*pixels);
    }
  }
  const std::unique_ptr<libdeflate_compressor, void (*)(libdeflate_compressor*)> compressor(
      libdeflate_alloc_compressor(3), libdeflate_free_compressor);
  if (!compressor) throw std::bad_alloc();
  std::string packed(libdeflate_zlib_compress_bound(compressor.get(), rows.size()), '\0');
  packed.resize(libdeflate_zlib_compress(compressor.get(), rows.data(), rows.size(), packed.data(), packed.size()));

  std::string header;
  append_big_endian(header, width);
  append_big_endian(header, height);
  header += {8, 2, 0, 0, 0};  // 8 bits a channel, RGB, not interlaced
  std::string file = "\x89PNG\r\n\x1A\n";
  append_chunk(file, "IHDR", header);
  append_chunk(file, "IDAT", packed);
  append_chunk(file, "IEND", "");
  return file;
}

}  // namespace sunlift::draw
