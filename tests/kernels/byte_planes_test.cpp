#include "kernels/byte_planes.hpp"

#include <cstring>

#include "tests/support/targets.hpp"

namespace sunlift::kernels {
namespace {

TEST(BytePlanes, HoldEachByteInItsPlaneAndJoinAgain) {
  std::vector<Lanes> values(3);
  for (size_t i = 0; i < 3 * lane_count; ++i)
    values[i / lane_count][i % lane_count] = 1.37F * static_cast<float>(i) - 1;
  testing::on_every_target([&] {
    std::vector<std::uint8_t> planes(3 * sizeof(Lanes));
    split_bytes(values, Lanes::all(0), planes);
    std::array<std::uint8_t, sizeof(float)> bytes{};
    std::memcpy(bytes.data(), &values[2][5], bytes.size());
    for (size_t plane = 0; plane < bytes.size(); ++plane)
      EXPECT_EQ(planes[(3 * plane + 2) * lane_count + 5], bytes[plane]);

    std::vector<Lanes> joined(2);
    join_bytes(planes, -7, joined);
    EXPECT_EQ(joined[0][0], -7);
    EXPECT_EQ(joined[1], values[1]);
  });
}

}  // namespace
}  // namespace sunlift::kernels
