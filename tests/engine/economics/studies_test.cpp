// The figures that the three studies print.
#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include "io/config/assumptions.hpp"

namespace sunlift::economics {
namespace {

constexpr double absent = -1e9;

const Assumptions& in_india() {
  static const Assumptions all = read_assumptions({}, "india");
  return all;
}

TEST(Karki, SizesAHectareOfPaddyAsTable3) {
  Site site;
  water_by_base_period(site, {90, 120, 1e4});
  const double m3_per_day = demand_of(site, nullptr).litres_per_day / 1000;
  EXPECT_DOUBLE_EQ(m3_per_day, 75);
  const EnergySize size = size_by_energy({m3_per_day, 0, 30}, 4.7, in_india().energy);
  EXPECT_NEAR(size.pump_kw, 2.04, 0.005);
  EXPECT_NEAR(size.array_kwp, 3.81, 0.01);  // they cut 3.817 short
  EXPECT_NEAR(size.inverter_kva, 3.84, 0.005);
  EXPECT_NEAR(size.land_m2, 19.07, 0.02);
}

TEST(Karki, TestsTheInvestmentAsTable5) {
  const InvestmentTest test = test_investment(683693, 124112, 25, 0.10);
  EXPECT_NEAR(test.present_worth, 1126569.6, 0.05);
  EXPECT_NEAR(test.net_present_worth, 442876.6, 0.05);
  EXPECT_NEAR(test.benefit_cost_ratio.value_or(absent), 1.65, 0.005);
  EXPECT_EQ(std::ceil(test.discounted_payback_years.value_or(absent)), 9);
  EXPECT_NEAR(test.irr.value_or(absent), 0.1785, 0.00005);
  EXPECT_NEAR(test_investment(683693, 124112 - 64966, 25, 0.10).benefit_cost_ratio.value_or(absent), 0.79, 0.005);
}

TEST(Karki, FeasibleLengthsAreWithin8PercentOfTable6) {
  const LineRules& line = in_india().prices.market.line;
  const std::vector<std::pair<std::string, double>> rows{
      {"mole", 1.50},  {"mole", 0.75},   {"squirrel", 0.90}, {"weasel", 1.10}, {"weasel", 0.85},
      {"fox", 0.85},   {"rabbit", 1.00}, {"rabbit", 0.90},   {"horse", 1.10},  {"horse", 1.00},
      {"otter", 1.10}, {"otter", 0.95},  {"dog", 1.15},      {"dog", 1.05},    {"dog", 1.00}};
  double load_kw = 0;
  for (const auto& [name, km] : rows) {
    load_kw += 2.04;
    EXPECT_NEAR(line.feasible_km(*std::ranges::find(line.conductors, name, &Conductor::name), load_kw), km, 0.08 * km);
  }
  EXPECT_EQ(line.choose(2.04, 1)->name, "mole");
  EXPECT_EQ(line.choose(8.16, 1)->name, "weasel");
  EXPECT_EQ(line.choose(30.6, 2), nullptr);
}

RC_GTEST_PROP(Karki, TheGridWinsUpToTheEqualCostLengthAndNotPastIt, ()) {
  const LineRules& line = in_india().prices.market.line;
  const SolarAgainstGrid costs{*rc::gen::inRange(1, 300) / 10.0, 1000.0 * *rc::gen::inRange(150, 2000), 1e5};
  const double km = price_line(costs, 1, line).equal_cost_km.value_or(absent);
  RC_ASSERT(price_line(costs, 0.999 * km, line).grid_wins);
  for (int percent = 101; percent < 300; ++percent) RC_ASSERT(!price_line(costs, km * percent / 100, line).grid_wins);
}

TEST(Finance, FlowsWithNoIrrOrNoPaybackHaveNone) {
  EXPECT_FALSE(internal_rate_of_return(std::vector{-100.0, 0.0, -5.0}));
  EXPECT_FALSE(internal_rate_of_return(std::vector{0.0, 10.0}));
  EXPECT_FALSE(internal_rate_of_return(std::vector{-100.0, 150.0, -100.0}));
  EXPECT_NEAR(internal_rate_of_return(std::vector{-100.0, 230.0, -132.0}).value_or(absent), 0.1, 1e-9);  // and 0.2
  EXPECT_FALSE(discounted_payback_years(0.1, std::vector{-100.0, 50.0, 50.0}));
  EXPECT_FALSE(discounted_payback_years(0, std::vector{-100.0, 150.0, -100.0}));
  EXPECT_FALSE(simple_payback_years(100, 0));
}

RC_GTEST_PROP(Finance, TheFactorIsTheSumOfItsYears, ()) {
  const double discount = *rc::gen::inRange(0, 20) / 100.0;
  const double escalation = *rc::gen::inRange(0, 20) / 100.0;
  const int years = *rc::gen::inRange(1, 50);
  double sum = 0;
  for (int year = 1; year <= years; ++year) sum += std::pow((1 + escalation) / (1 + discount), year);
  RC_ASSERT(std::abs(present_worth_factor(discount, years, escalation) - sum) < 1e-9 * sum);
}

BuyBack selling(double kwh_per_day, double array_kwp) {
  return appraise_buy_back({.made_kwh = 26.61 * 365, .surplus_kwh = kwh_per_day * 365}, {array_kwp, 5 * 0.746},
                           in_india().prices.buy_back);
}

TEST(Srinivasarao, GivesTheRevenueAndPaybacksOfTables4And6) {
  EXPECT_NEAR(selling(22.8, 5).income, 34200, 1e-6);
  EXPECT_NEAR(selling(20.18, 5).income, 30270, 1e-6);
  EXPECT_NEAR(selling(22.8, 5).payback_years.value_or(absent), 3.5, 0.05);
  EXPECT_NEAR(selling(11.77, 5).payback_years.value_or(absent), 6.8, 0.05);
  EXPECT_NEAR(selling(48.31, 10).payback_years.value_or(absent), 3.3, 0.05);
  EXPECT_NEAR(selling(34.75, 10).payback_years.value_or(absent), 4.6, 0.05);
  EXPECT_NEAR(selling(22.8, 5).co2_avoided_kg, 6840 * 0.727, 1e-6);
}

TEST(Srinivasarao, GivesTheHydraulicEnergyOfTable2) {
  for (const auto& [m3, kwh] : {std::pair{14.1, 2.1}, {18.4, 2.8}, {20.2, 3.0}, {16.8, 2.5}, {11.6, 1.7}}) {
    EXPECT_NEAR(hydraulic_kwh(m3, 55), kwh, 0.05);
  }
}

TEST(Srinivasarao, FollowsEquations7To13) {
  const BuyBack result = selling(22.8, 5);
  const double ratio = 1.05 / 1.10;
  const double series = 1.05 / (0.10 - 0.05) * (1 - std::pow(ratio, 20));
  const double instalment = 0.01 * 90000 / (1 - 1 / std::pow(1.01, 72));
  const double cost = 30000 + 72 * instalment + 2000 * series + (50000 + 50000) * std::pow(ratio, 20.0 / 2);
  EXPECT_NEAR(result.life_cycle_cost, cost, 1e-6);
  EXPECT_NEAR(result.net_levelised_cost.value_or(absent), (cost - 34200 * series) / (7983 * 20), 1e-9);
}

constexpr CostTerms usaid_terms{.years = 20,
                                .financial_discount_rate = 0.05,
                                .economic_discount_rate = 0.05,
                                .labour_shadow_price = 0.5,
                                .import_shadow_price = 1.1,
                                .water_value_per_m3 = 0.30};

TEST(Usaid, GivesTheUnitCostsOfTable51) {
  struct Column {
    double m3_per_day, head_m, capital, materials, labour, recurrent, total, per_m3, per_m4, benefit_cost;
  };
  for (const Column& c : {Column{17, 37, 9891, 80, 200, 4728, 14699, 0.1901, 0.0051, 1.58},
                          {27, 24, 6556, 80, 211, 4285, 10921, 0.0889, 0.0037, 3.37},
                          {22, 37, 12638, 262, 319, 4945, 17845, 0.1783, 0.0048, 1.68},
                          {60, 37, 23016, 411, 913, 6757, 30184, 0.1106, 0.0030, 2.71},
                          {67, 80, 12000, 1000, 1000, 68062, 81062, 0.2660, 0.0033, 1.13},
                          {67, 80, 12000, 1000, 1000, 76333, 89333, 0.2931, 0.0037, 1.02},
                          {67, 80, 12000, 1000, 1000, 93861, 106861, 0.3506, 0.0044, 0.86}}) {
    CostSheet sheet{365 * c.m3_per_day, c.head_m, c.capital, c.materials};
    sheet.yearly_materials = c.recurrent / 12.46221;  // the present worth factor of 20 years at 5%
    const LifeCycleCost cost = life_cycle_cost(sheet, usaid_terms, View::financial);
    EXPECT_NEAR(cost.total, c.total, 0.5);
    EXPECT_NEAR(cost.per_m3, c.per_m3, 0.00005);
    EXPECT_NEAR(cost.per_m4, c.per_m4, 0.00005);
    EXPECT_NEAR(cost.benefit_cost_ratio.value_or(absent), c.benefit_cost, 0.005);
    sheet.installation_labour = c.labour;  // which their totals leave out
    EXPECT_NEAR(life_cycle_cost(sheet, usaid_terms, View::financial).total, c.total + c.labour, 0.5);
  }
}

TEST(Usaid, CostsByYearAreThoseOfItsFirstFiveYears) {
  const auto first_years = [](double yearly, Overhaul overhaul) {
    std::vector<double> costs =
        costs_by_year({.capital = 9000, .yearly_materials = yearly, .overhauls = {overhaul}}, usaid_terms);
    costs.resize(6);
    return costs;
  };
  EXPECT_EQ(first_years(350, {200, 3}), (std::vector<double>{9000, 350, 350, 550, 350, 350}));
  EXPECT_EQ(first_years(175, {260, 2}), (std::vector<double>{9000, 175, 435, 175, 435, 175}));
}

TEST(Usaid, TheNationPaysShadowPricesAndNoSubsidy) {
  const CostSheet sheet{.yearly_m3 = 1,
                        .head_m = 1,
                        .capital = 1000,
                        .installation_labour = 200,
                        .subsidy = 600,
                        .imported_share = 1,
                        .overhauls = {{100, 10}}};
  const double overhaul = 100 / std::pow(1.05, 10);  // and none in the last year
  EXPECT_NEAR(life_cycle_cost(sheet, usaid_terms, View::financial).total, 600 + overhaul, 1e-9);
  EXPECT_NEAR(life_cycle_cost(sheet, usaid_terms, View::economic).total, 1100 + 100 + 1.1 * overhaul, 1e-9);
}

TEST(Usaid, EachTechnologyMeetsTheSameDutyOrSaysWhyNot) {
  const Prices& prices = in_india().prices;
  const Comparison all = compare_technologies({{50, 6000, 30}, SolarOffer{2e5, 1.2e5}}, prices.market, prices.terms);
  const auto system = [&](Technology kind) { return all.entrants[static_cast<int>(kind)].system; };
  const double lifted_mj = 6000 * 30 * 9.81 / 1000;
  EXPECT_NEAR(system(Technology::diesel).yearly_co2_kg, lifted_mj / 0.15 / 38 * 2.68, 0.5);
  EXPECT_NEAR(system(Technology::grid).yearly_co2_kg, lifted_mj / 3.6 / 0.5 * 0.727, 0.5);
  EXPECT_EQ(system(Technology::animal).obstacle, "it lifts at most 20 m");
  EXPECT_EQ(system(Technology::hand).obstacle, "it would take 23 units, and the limit is 4");
  EXPECT_FALSE(design_system(Technology::solar, {50, 6000, 30}, std::nullopt, prices.market).feasible());
}

}  // namespace
}  // namespace sunlift::economics
