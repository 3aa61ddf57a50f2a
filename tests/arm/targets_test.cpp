// That the kernels' tests really run on the instructions that QEMU was told to offer.
#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>

#include "kernels/lanes.hpp"

namespace sunlift::kernels {
namespace {

TEST(VectorTargets, HoldTheOneThatThisProcessorIsFor) {
  const char* wanted = std::getenv("SUNLIFT_BEST_TARGET");
  ASSERT_NE(wanted, nullptr);
  EXPECT_EQ(std::ranges::count(vector_targets(), wanted), 1) << ::testing::PrintToString(vector_targets());
}

}  // namespace
}  // namespace sunlift::kernels
