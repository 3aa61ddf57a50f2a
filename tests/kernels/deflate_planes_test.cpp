// zlib's own reader judges these in tests/io/store. Here they must not depend on the vector target.
#include "kernels/deflate_planes.hpp"

#include "tests/support/planes.hpp"
#include "tests/support/targets.hpp"

namespace sunlift::kernels {
namespace {

TEST(DeflatePlanes, GivesOneStreamOnEveryTarget) {
  for (unsigned seed = 0; seed < 12; ++seed) {
    const std::vector<std::uint8_t> planes = testing::random_planes(seed, seed % 3 == 0 ? 1100 : 1 + 29 * seed);
    std::vector<std::uint8_t> first;
    testing::on_every_target([&] {
      std::vector<std::uint8_t> stream(most_deflated_bytes(planes.size()));
      stream.resize(deflate_planes(planes, stream));
      if (first.empty()) first = stream;
      EXPECT_EQ(stream, first) << seed;
    });
  }
}

}  // namespace
}  // namespace sunlift::kernels
