#include "kernels/byte_planes.hpp"

#include <limits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/byte_planes.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace sunlift::kernels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Floats = hn::CappedTag<float, lane_count>;
using Words = hn::Rebind<std::uint32_t, Floats>;
using Bytes = hn::Rebind<std::uint8_t, Floats>;

void split_lanes(std::span<const Lanes> values, const Lanes& least, std::span<std::uint8_t> planes) {
  const size_t plane_size = planes.size() / sizeof(float);
  const auto nan = hn::Set(Floats(), std::numeric_limits<float>::quiet_NaN());
  std::uint8_t* out = planes.data();
  for (const Lanes& row : values) {
    for (size_t lane = 0; lane < lane_count; lane += hn::Lanes(Floats()), out += hn::Lanes(Floats())) {
      const auto value = hn::Load(Floats(), row.data() + lane);
      auto bits =
          hn::BitCast(Words(), hn::IfThenElse(hn::Lt(value, hn::Load(Floats(), least.data() + lane)), nan, value));
#pragma GCC unroll 4
      for (size_t plane = 0; plane < sizeof(float); ++plane, bits = hn::ShiftRight<8>(bits)) {
        hn::StoreU(hn::U8FromU32(hn::And(bits, hn::Set(Words(), 0xFF))), Bytes(), out + plane * plane_size);
      }
    }
  }
}

void join_lanes(std::span<const std::uint8_t> planes, float missing, std::span<Lanes> values) {
  const size_t plane_size = planes.size() / sizeof(float);
  const std::uint8_t* in = planes.data();
  for (Lanes& row : values) {
    for (size_t lane = 0; lane < lane_count; lane += hn::Lanes(Floats()), in += hn::Lanes(Floats())) {
      auto bits = hn::Zero(Words());
#pragma GCC unroll 4
      for (size_t plane = sizeof(float); plane > 0; --plane) {
        bits =
            hn::Or(hn::ShiftLeft<8>(bits), hn::PromoteTo(Words(), hn::LoadU(Bytes(), in + (plane - 1) * plane_size)));
      }
      const auto value = hn::BitCast(Floats(), bits);
      hn::Store(hn::IfThenElse(hn::IsNaN(value), hn::Set(Floats(), missing), value), Floats(), row.data() + lane);
    }
  }
}

}  // namespace sunlift::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sunlift::kernels {

HWY_EXPORT(split_lanes);
HWY_EXPORT(join_lanes);

void split_bytes(std::span<const Lanes> values, const Lanes& least, std::span<std::uint8_t> planes) {
  HWY_DYNAMIC_DISPATCH(split_lanes)(values, least, planes);
}

void join_bytes(std::span<const std::uint8_t> planes, float missing, std::span<Lanes> values) {
  HWY_DYNAMIC_DISPATCH(join_lanes)(planes, missing, values);
}

}  // namespace sunlift::kernels
#endif
