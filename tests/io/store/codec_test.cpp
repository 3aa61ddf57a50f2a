// Sunlift's deflate against zlib, which is what HDF5 and netCDF read a store with.
#include <gtest/gtest.h>
#include <zlib.h>

#include <algorithm>

#include "kernels/deflate_planes.hpp"
#include "tests/support/planes.hpp"

namespace sunlift {
namespace {

// Returns the stream's length.
size_t expect_zlib_reads(const std::vector<std::uint8_t>& planes) {
  std::vector<std::uint8_t> stream(kernels::most_deflated_bytes(planes.size()));
  const size_t length = kernels::deflate_planes(planes, stream);
  EXPECT_LE(length + sizeof(std::uint64_t), stream.size());
  std::vector<std::uint8_t> read(planes.size() + 1);
  z_stream zlib{stream.data(), static_cast<uInt>(length), 0, read.data(), static_cast<uInt>(read.size())};
  EXPECT_EQ(inflateInit2(&zlib, -MAX_WBITS), Z_OK);
  EXPECT_EQ(inflate(&zlib, Z_FINISH), Z_STREAM_END) << zlib.msg;
  EXPECT_EQ(zlib.avail_in, 0U);
  read.resize(zlib.total_out);
  inflateEnd(&zlib);
  EXPECT_TRUE(read == planes);
  return length;
}

TEST(Deflate, ZlibReadsBackAnyBytes) {
  for (unsigned seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    expect_zlib_reads(testing::random_planes(seed, seed % 4 == 0 ? 990 + 23 * seed : 1 + 3 * seed));
  }
}

TEST(Deflate, StoresNoiseAsItIsAndShrinksZeros) {
  std::vector<std::uint8_t> planes(size_t{64} * 9000);
  EXPECT_LT(expect_zlib_reads(planes), planes.size() / 100);
  std::ranges::generate(planes, std::mt19937(1));
  EXPECT_LT(expect_zlib_reads(planes), planes.size() + 100);
}

TEST(Deflate, HasRoomForNoiseThatItsSampleMisses) {
  std::vector<std::uint8_t> planes(size_t{64} * 16 * 13 * 40);
  std::mt19937 random(1);
  for (size_t i = 0; i < planes.size(); ++i) planes[i] = i / 256 % 13 == 0 ? random() % 8 : 8 + random() % 248;
  EXPECT_GT(expect_zlib_reads(planes), planes.size());
}

}  // namespace
}  // namespace sunlift
