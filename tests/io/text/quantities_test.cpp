#include "io/text/quantities.hpp"

#include <fmt/format.h>
#include <rapidcheck.h>

#include "io/config/countries.hpp"
#include "tests/support/refusal.hpp"

namespace sunlift {
namespace {

constexpr Spelling decimal_comma{true};
constexpr Spelling day_first{false, Spelling::DateOrder::day_first};
constexpr Spelling month_first{false, Spelling::DateOrder::month_first};

TEST(Numbers, AreReadAsPeopleWriteThem) {
  for (const char* text : {"100800", "1,00,800", "100,800", "100 800", " 1.008e5 ", "+100800", "१,००,८००"}) {
    EXPECT_EQ(parse_number(text), 100800) << text;
  }
  EXPECT_EQ(parse_number("−2.5"), -2.5);
  EXPECT_EQ(parse_number("1.234,5", decimal_comma), 1234.5);
  EXPECT_EQ(parse_number("0,125", decimal_comma), 0.125);
}

TEST(Numbers, ThatAreUnclearOrNotFiniteAreRefused) {
  for (const char* text : {"", "nan", "inf", "1e999", "1,5", "12,34", "0,125", "1.2.3", "5 m", "0x10", "--1", "1 2"}) {
    EXPECT_REFUSED(parse_number(text), "is not a finite number") << text;
  }
}

TEST(Numbers, SurviveGroupingInLakhs) {
  EXPECT_EQ(in_lakhs(2328030), "23,28,030");
  EXPECT_TRUE(rc::check([](int amount) { RC_ASSERT(parse_number(in_lakhs(amount)) == amount); }));
}

TEST(Coordinates, AreReadInDegreesMinutesAndSeconds) {
  for (const char* text : {"27.7", "27°42'N", "27° 42′ 0″ N", "N 27 42", "27.7°", "27.7 n", "२७.७"}) {
    EXPECT_NEAR(parse_latitude(text), 27.7, 1e-12) << text;
  }
  EXPECT_DOUBLE_EQ(parse_latitude("0°30'S"), -0.5);
  EXPECT_DOUBLE_EQ(parse_latitude("-0°30'"), -0.5);
  EXPECT_DOUBLE_EQ(parse_longitude("85°19'30\"E"), 85.325);
  EXPECT_DOUBLE_EQ(parse_longitude("285"), -75);
}

TEST(Coordinates, ThatAreUnclearAreRefused) {
  for (const char* text : {"91", "27°61'N", "85°E", "north", "", "27,7", "27.7 85.3", "-27°42'N", "27.7%", "~27"}) {
    EXPECT_REFUSED(parse_latitude(text), "is not a latitude") << text;
  }
}

TEST(Areas, HaveTheirLocalSizes) {
  const std::vector<std::pair<const char*, double>> anywhere{{"1 ha", 10000},
                                                             {"1.5 Acres", 1.5 * 4046.86},
                                                             {"250 m²", 250},
                                                             {"250m2", 250},
                                                             {"250 m^2", 250},
                                                             {"250 sq. m", 250},
                                                             {"1 guntha", 101.17},
                                                             {"1 kanal", 505.86},
                                                             {"1 cent", 40.47},
                                                             {"1 ropani", 508.74},
                                                             {"1 aana", 31.80},
                                                             {"10,000 m2", 10000},
                                                             {"10 000 m2", 10000},
                                                             {"२ रोपनी", 1017.48},
                                                             {"1 acre, 2 guntha", 4249.2},
                                                             {"1/2 ha", 5000},
                                                             {"1 1/2 ha", 15000},
                                                             {"2½ ha", 25000},
                                                             {"¾ ha", 7500}};
  for (const auto& [text, m2] : anywhere) EXPECT_NEAR(parse_area_m2(text, std::nullopt), m2, 1e-6) << text;
  EXPECT_DOUBLE_EQ(parse_area_m2("2 bigha 5 kattha", find_country("nepal").bigha), 2 * 6772.63 + 5 * 338.63);
  EXPECT_DOUBLE_EQ(parse_area_m2("1 dhur", find_country("nepal").bigha), 16.93);
  EXPECT_DOUBLE_EQ(parse_area_m2("2 bigha 5 kattha", Bigha{2500}), 5625);
  EXPECT_DOUBLE_EQ(parse_area_m2("0,5 ha", std::nullopt, decimal_comma), 5000);
}

TEST(Areas, ThatAreUnclearAreRefused) {
  EXPECT_REFUSED(parse_area_m2("2 bigha", std::nullopt), "bigha_m2");
  EXPECT_REFUSED(parse_area_m2("1.5", std::nullopt), "has no unit");
  EXPECT_REFUSED(parse_area_m2("1 acer", std::nullopt), "Did you mean 'acre'");
  for (const char* text : {"-1 ha", "", "ha", "1/7 acre", "1-2 acre", "1,5 ha", "11/2 acre", "nan ha", "1 ha 2 ha"}) {
    EXPECT_THROW(parse_area_m2(text, std::nullopt), InputError) << text;
  }
}

TEST(Dates, OfPlantingAreReadInEachSpelling) {
  for (const char* text : {"15 Nov", "Nov 15", "11-15", "2024-11-15", "15th November", "15/11", "11/15/2024",
                           "15-Nov-24", "१५ Nov", "2024/11/15 00:00:00", "15.11.2024", "Friday, 15 November 2024"}) {
    EXPECT_EQ(parse_month_day(text), (MonthDay{11, 15})) << text;
  }
  EXPECT_EQ(parse_month_day("03-04"), (MonthDay{3, 4}));
  EXPECT_EQ(parse_month_day("29 Feb"), (MonthDay{2, 29}));
}

TEST(Dates, NeedTheirOrderSettled) {
  EXPECT_REFUSED(parse_month_day("03/04"), "day or the month first");
  EXPECT_REFUSED(parse_date("03-04-2024"), "day or the month first");
  EXPECT_EQ(parse_month_day("03/04", day_first), (MonthDay{4, 3}));
  EXPECT_EQ(parse_month_day("03/04", month_first), (MonthDay{3, 4}));
}

TEST(Dates, MayBeASpreadsheetsCountOfDays) {
  EXPECT_EQ(parse_date("45611"), (Date{2024, 11, 15}));
  EXPECT_EQ(parse_month_day("45474"), (MonthDay{7, 1}));
}

// New Year's Days, and Nepal's Republic Day and Constitution Day, as they were kept.
TEST(Dates, OfBikramSambatFallOnTheirKnownDays) {
  EXPECT_EQ(parse_bikram_sambat("2081-01-01"), (Date{2024, 4, 13}));
  EXPECT_EQ(parse_bikram_sambat("2080/01/01"), (Date{2023, 4, 14}));
  EXPECT_EQ(parse_date("15 Jestha 2065"), (Date{2008, 5, 28}));
  EXPECT_EQ(parse_date("२०७२ असोज ३ गते"), (Date{2015, 9, 20}));
  EXPECT_REFUSED(parse_bikram_sambat("2081-08-31"), "not a day of Bikram Sambat");
}

TEST(Dates, OfPlantingSayWhatWasTaken) {
  for (const auto& [text, day] : std::vector<std::pair<const char*, MonthDay>>{{"November", {11, 15}},
                                                                               {"Nov 2024", {11, 15}},
                                                                               {"नवंबर", {11, 15}},
                                                                               {"Rabi 2024-25", {11, 15}},
                                                                               {"खरीफ", {7, 1}},
                                                                               {"2081-08-01", {11, 16}},
                                                                               {"१ मंसिर", {11, 16}},
                                                                               {"2081-03-17 BS", {7, 1}},
                                                                               {"Mangsir", {11, 30}}}) {
    const PlantingDay planting = parse_planting(text);
    EXPECT_EQ(planting.day, day) << text;
    EXPECT_THAT(planting.doubt, ::testing::HasSubstr(text));
  }
  EXPECT_EQ(parse_planting("15 नवम्बर").doubt, "");
}

TEST(Dates, ThatDoNotExistAreRefused) {
  for (const char* text : {"2023-02-29", "2024-13-01", "15 Nov", "15-Nov-24", "4561", "", "Nov 2024", "2024-11"}) {
    EXPECT_THROW(parse_date(text), InputError) << text;
  }
  for (const char* text : {"31 Nov", "13-13", "Nov", "0-0", "Nov 2024", "15 Kartik", "7.1", "24-11-15"}) {
    EXPECT_THROW(parse_month_day(text), InputError) << text;
  }
}

TEST(Dates, ReadBackFromAnySpelling) {
  EXPECT_TRUE(rc::check([] {
    const Date date = date_from_day_number(*rc::gen::inRange(-40000, 60000));
    const auto [year, month, day] = date;
    RC_ASSERT(parse_date(to_string(date)) == date);
    RC_ASSERT(parse_date(fmt::format("{}{:02}{:02}", year, month, day)) == date);
    RC_ASSERT(parse_date(fmt::format("{}-{}-{}", day, month_names[month - 1], year)) == date);
    RC_ASSERT(parse_date(fmt::format("{}/{}/{}", day, month, year), day_first) == date);
    RC_ASSERT(parse_date(fmt::format("{}/{}/{} 1:30 PM", month, day, year), month_first) == date);
    RC_ASSERT(parse_date(to_string(date) + "T18:00:00+05:45") == date);
  }));
}

}  // namespace
}  // namespace sunlift
