// The stubs of cmake/lazy_stub.S, with a loader that spoils every register it may.
#include <gtest/gtest.h>

#include <stdexcept>

#include "io/text/libraries.hpp"

namespace {

struct Large {
  double reals;
  long wholes;
  long padding[4];
};

using Long = long;

// Nine of each kind fill the registers and reach the stack, and the result comes back through memory.
Large real_weigh(Long a, Long b, Long c, Long d, Long e, Long f, Long g, Long h, Long i, double r, double s, double t,
                 double u, double v, double w, double x, double y, double z) {
  Large sums{};
  for (const Long digit : {a, b, c, d, e, f, g, h, i}) sums.wholes = 10 * sums.wholes + digit;
  for (const double digit : {r, s, t, u, v, w, x, y, z}) sums.reals = 10 * sums.reals + digit;
  return sums;
}

int loads = 0;

}  // namespace

extern "C" decltype(real_weigh) weigh;
extern "C" void absent();

void* sunlift::sunlift_find_function(LazyFunction* function) {
  if (std::string_view(function->name) != "weigh") throw std::runtime_error(function->soname);
  ++loads;
  real_weigh(0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
  return function->address = reinterpret_cast<void*>(&real_weigh);
}

TEST(LazyStub, PassesEveryArgumentAndLoadsOnce) {
  for (int call = 0; call < 2; ++call) {
    const Large sums = weigh(1, 2, 3, 4, 5, 6, 7, 8, 9, 9, 8, 7, 6, 5, 4, 3, 2, 1);
    EXPECT_EQ(sums.wholes, 123456789);
    EXPECT_EQ(sums.reals, 987654321);
  }
  EXPECT_EQ(loads, 1);
}

TEST(LazyStub, LetsAFailureThrough) { EXPECT_THROW(absent(), std::runtime_error); }
