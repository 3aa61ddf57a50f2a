// Finding the real data that some tests read.
#pragma once

#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <string>

namespace sunlift::testing {

/// A path inside SUNLIFT_DATA, as "data/imd" or "reference/imd_demand.csv".
inline std::string shared_path(const std::string& relative) {
  const char* root = std::getenv("SUNLIFT_DATA");
  return std::filesystem::absolute(root != nullptr ? root : "../shared") / relative;
}

/// The fixture for tests on real data. They skip without it, except in CI, where they fail.
class RealDataTest : public ::testing::Test {
 protected:
  void SetUp() override {
    if (std::filesystem::is_directory(shared_path("data"))) return;
    ASSERT_EQ(std::getenv("CI"), nullptr) << "CI needs the real data: set SUNLIFT_DATA";
    GTEST_SKIP() << "no real data at " << shared_path("") << ": set SUNLIFT_DATA";
  }
};

}  // namespace sunlift::testing
