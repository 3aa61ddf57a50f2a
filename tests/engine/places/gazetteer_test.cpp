#include "engine/places/gazetteer.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <random>

#include "engine/places/devanagari.hpp"

namespace sunlift {
namespace {

using testing::ElementsAre;
using Tier = Gazetteer::Level;

// Real names with no aliases, so that only the rules can match them. The history is made up.
std::vector<Place> some_places() {
  return {{"Hisar", "Haryana"},
          {"Amritsar", "Punjab"},
          {"Firozabad", "Uttar Pradesh"},
          {"Rampur", "Uttar Pradesh"},
          {"Kanpur Nagar", "Uttar Pradesh"},
          {"Hamirpur", "Uttar Pradesh"},
          {"Hamirpur", "Himachal Pradesh"},
          {"Uttar Dinajpur", "West Bengal", {}, {}, {"West Dinajpur"}, 1992},
          {"Dakshin Dinajpur", "West Bengal", {}, {}, {"West Dinajpur"}, 1992},
          {"North 24 Parganas", "West Bengal"},
          {"Thiruvananthapuram", "Kerala"},
          {"Nalgonda", "Telangana", {}, {"Andhra Pradesh"}},
          {"Guntur", "Andhra Pradesh"},
          {"Morang", "Koshi"},
          {"Kamrup", "Assam"},
          {"Barmer", "Rajasthan"}};
}

std::string found(const Gazetteer& names, std::string_view name, std::string_view parent = {}) {
  return names.find(name, Tier::region, parent).name;
}

TEST(Gazetteer, MatchesByRuleAloneInAnyOrderOfPlaces) {
  std::vector<Place> places = some_places();
  for (int seed = 0; seed < 5; ++seed) {
    std::ranges::shuffle(places, std::mt19937(seed));
    const Gazetteer names(places, {});
    for (const auto& [written, meant] : {std::pair{"HISSAR district", "Hisar"},
                                         {"Ferozabad", "Firozabad"},
                                         {"Dinajpur Uttar", "Uttar Dinajpur"},
                                         {"South Dinajpur", "Dakshin Dinajpur"},
                                         {"24 Parganas (N)", "North 24 Parganas"},
                                         {"North Twenty Four Parganas", "North 24 Parganas"},
                                         {"Kanpur Ngr", "Kanpur Nagar"},
                                         {"Thiruvanantha", "Thiruvananthapuram"},
                                         {"Ambarsar (Amritsar)", "Amritsar"},
                                         {"मोरङ्ग", "Morang"},
                                         {"बाड़मेर", "Barmer"},
                                         {"उत्तर दिनाजपुर", "Uttar Dinajpur"}}) {
      EXPECT_EQ(found(names, written), meant) << written;
    }
  }
}

TEST(Gazetteer, RefusesWhatIsOnlyNear) {
  const Gazetteer names(some_places(), {});
  for (const char* name :
       {"Muktsar", "Faizabad", "Raipur", "Dinajpur", "East Dinajpur", "Kamrup (Metro)", "", "()", "Thiru"})
    EXPECT_EQ(found(names, name), "") << name;
  EXPECT_EQ(found(names, "Hisar", "Punjab"), "");
  EXPECT_EQ(found(names, std::string(100'000, 'a')), "");
}

TEST(Gazetteer, TellsTwoOfOneNameApartByTheirParent) {
  const Gazetteer names(some_places(), {{"Uttar Pradesh", {"UP"}}});
  EXPECT_THAT(names.find("Hamirpur", Tier::region).rivals,
              ElementsAre("Hamirpur, Uttar Pradesh", "Hamirpur, Himachal Pradesh"));
  for (const char* state : {"U.P.", "Utter Pradesh", "उत्तर प्रदेश"})
    EXPECT_THAT(names.find("Hamirpur", Tier::region, state).regions, ElementsAre(5)) << state;
  EXPECT_EQ(found(names, "Nalgonda", "Andhra Pradesh"), "Nalgonda");
  EXPECT_EQ(found(names, "Guntur", "Telangana"), "");
}

TEST(Gazetteer, SharesAnOldTableButNotAShortOrANewOne) {
  const Gazetteer names({{"Aa", "State"},
                         {"Bb", "State"},
                         {"Cc", "State"},
                         {"Dd", "State"},
                         {"Early", "State", {}, {}, {"Aa"}, 1990},
                         {"Late", "State", {}, {}, {"Early", "Aa"}, 2020}},
                        {});
  EXPECT_THAT(names.covered_by(std::vector{0, 1, 2, 3}), ElementsAre(0, 1, 2, 3, 0, 0));
  EXPECT_THAT(names.covered_by(std::vector{0, 1, 2, 3, 4}), ElementsAre(0, 1, 2, 3, 4, 4));
  EXPECT_THAT(names.covered_by(std::vector{0, 1, 2, 3, 5}), ElementsAre(0, 1, 2, 3, -1, 4));
  EXPECT_THAT(names.covered_by(std::vector{0}), ElementsAre(0, -1, -1, -1, -1, -1));
}

TEST(Gazetteer, ANameThatIsGoneMeansAllItsSuccessors) {
  const Gazetteer names(some_places(), {});
  const Gazetteer::Match gone = names.find("West Dinajpur", Tier::region);
  EXPECT_TRUE(gone.is_gone);
  EXPECT_THAT(gone.regions, ElementsAre(7, 8));
}

TEST(Devanagari, IsRomanisedAsNamesAreSpelled) {
  EXPECT_EQ(romanised("नालंदा, बिहार"), "nalanda, bihar");
  EXPECT_EQ(romanised("दाङ"), "dang");
  EXPECT_EQ(romanised("८०३१०१"), "803101");
  EXPECT_EQ(romanised("Gaya \xE0\xA4"), "Gaya \xE0\xA4");
}

}  // namespace
}  // namespace sunlift
