#include "io/text/measures.hpp"

#include <fmt/format.h>
#include <rapidcheck.h>

#include "engine/core/names.hpp"
#include "tests/support/refusal.hpp"

namespace sunlift {
namespace {

TEST(Measures, AreTurnedIntoTheUnitThatIsWanted) {
  struct Case {
    const char* text;
    std::string_view unit;
    double value;
  };
  for (const auto& [text, unit, value] : std::vector<Case>{{"120 ft", "m", 36.576},
                                                           {"120'", "m", 36.576},
                                                           {"१२० फिट", "m", 36.576},
                                                           {"5'6\"", "m", 1.6764},
                                                           {"10 ft 6 in", "m", 3.2004},
                                                           {"1.2km", "m", 1200},
                                                           {"1.2E+02 ft", "m", 36.576},
                                                           {"1e2 ft", "m", 30.48},
                                                           {"-10 ft", "m", -3.048},
                                                           {".5 m", "mm", 500},
                                                           {"2½\"", "mm", 63.5},
                                                           {"2 1/2 inch", "mm", 63.5},
                                                           {"36 m³/h", "l/s", 10},
                                                           {"120 LPM", "l/s", 2},
                                                           {"50 m3/day", "l/day", 50'000},
                                                           {"1.5 lakh litres", "l/day", 150'000},
                                                           {"3.73 kW", "HP", 5},
                                                           {"4.8 kWp", "Wp", 4800},
                                                           {"2 acres", "ha", 0.809372},
                                                           {"60%", "%", 60},
                                                           {"60 per cent", share_unit, 0.6},
                                                           {"Rs. 2,50,000/-", money_unit, 250'000},
                                                           {"₹2.5L", money_unit, 250'000},
                                                           {"रु. १,२४,८००", money_unit, 124'800},
                                                           {"NPR 1 lakh 50 thousand", money_unit, 150'000},
                                                           {"2 lakh crore", money_unit, 2e12},
                                                           {"5 Cr.", money_unit, 5e7},
                                                           {"2500/-", money_unit, 2500},
                                                           {"10 lakh", "pumps", 1e6},
                                                           {"20 days", "days", 20}}) {
    EXPECT_NEAR(parse_measure(text, unit), value, 1e-9 * std::abs(value)) << text;
  }
  EXPECT_DOUBLE_EQ(parse_measure("1.250,5 m", "m", {true}), 1250.5);
}

TEST(Measures, ThatAreUnclearOrOfAnotherKindAreRefused) {
  for (const char* text : {"100-120 ft", "100 to 120 ft", "30 m 40 m", "30 kg", "30%", "Rs 30", "about 30 m", ">30 m",
                           "30 ft 6", "30+", "ft", "3 acre", "1,5 m"}) {
    EXPECT_THROW(parse_measure(text, "m"), InputError) << text;
  }
  for (const char* text : {"$500", "500 USD", "5 m", "Rs", "Rs -5"})
    EXPECT_THROW(parse_measure(text, money_unit), InputError) << text;
  EXPECT_REFUSED(parse_measure("5 l/s", "l/day"), "cannot be turned into");
}

TEST(Measures, ComeBackFromAnyUnitOfLength) {
  EXPECT_TRUE(rc::check([](std::uint16_t tenths) {
    const auto [unit, metres] =
        *rc::gen::element(std::pair{"ft", 0.3048}, std::pair{"in", 0.0254}, std::pair{"cm", 0.01});
    const double got = parse_measure(fmt::format("{}{}{}", tenths / 10.0, *rc::gen::element("", " "), unit), "m");
    RC_ASSERT(std::abs(got - tenths / 10.0 * metres) < 1e-9);
  }));
}

TEST(Headings, GiveTheirNameAndTheirUnit) {
  for (const auto& [heading, name, unit] :
       std::vector<std::array<const char*, 3>>{{"Depth (ft)", "Depth", "ft"},
                                               {"depth_ft", "depth", "ft"},
                                               {"Depth in feet", "Depth", "feet"},
                                               {"Depth [in m]", "Depth", "m"},
                                               {"flow_m3_h", "flow", "m3_h"},
                                               {"Subsidy%", "Subsidy", "%"},
                                               {"Cost (Rs. in lakh)", "Cost", "Rs. in lakh"},
                                               {"Area ('000 ha)", "Area", "thousand ha"},
                                               {"Crop (main)", "Crop (main)", ""},
                                               {"hours_per_day", "hours_per_day", ""}}) {
    EXPECT_EQ(split_heading(heading).name, name);
    EXPECT_EQ(split_heading(heading).unit, unit);
  }
}

TEST(Suggestions, AreMadeOnlyForASlip) {
  const std::vector<std::string> crops{"barley", "green_bean", "pea", "wheat"};
  EXPECT_THAT(unknown_name_message("crop", "weat", crops), ::testing::HasSubstr("Did you mean 'wheat'"));
  for (const char* other : {"मूंग", "green gram", "peach", "banana", "tea leaves"}) {
    EXPECT_THAT(unknown_name_message("crop", other, crops), ::testing::Not(::testing::HasSubstr("Did you mean")));
  }
}

}  // namespace
}  // namespace sunlift
