// The released names that have become adapters give what their successors give.
#include <gmock/gmock.h>

#pragma GCC diagnostic ignored "-Wdeprecated-declarations"

#include "io/config/field_sheets.hpp"
#include "io/report/economics/field_test.hpp"
#include "io/text/embedded.hpp"
#include "released/advice.hpp"
#include "released/appraisal.hpp"
#include "released/config.hpp"
#include "released/extensions.hpp"
#include "released/results.hpp"
#include "tests/engine/supply/made_up_cell.hpp"

namespace sunlift {
namespace {

Settings example(const std::string& name) {
  return Settings::from_toml(embedded_config("examples/" + name + ".toml"), name);
}

std::shared_ptr<const DemandTable> made_up_table() {
  return std::make_shared<DemandTable>(std::make_shared<testing::MadeUpCell>());
}

Settings made_up_site() {
  Settings site = example("india_appraisal");
  site.set("lat", Settings::of_number(testing::MadeUpCell::centre.lat, ""));
  site.set("lon", Settings::of_number(testing::MadeUpCell::centre.lon, ""));
  return site;
}

TEST(Released, TextFromJsonIsTheTextFromTheStructs) {
  const auto table = made_up_table();
  for (const auto& [site, store] : {std::pair{made_up_site(), table.get()}, {example("nepal_appraisal"), nullptr}}) {
    const AssessedSite assessed(site, Inquiry::Scope::studies, store);
    const AppraisalReport report = appraisal_report(assessed.answer());
    EXPECT_EQ(appraisal_text(appraise(site, store)), summary_text(report) + details_text(report));
    EXPECT_EQ(to_text(size_from_settings(site, store)), to_text(assessed.answer()));
  }
  for (const std::string kind : {"solar", "diesel", "wind", "hand", "animal"}) {
    const Settings test = example("fieldtest_" + kind);
    EXPECT_EQ(field_test_text(field_test(test)),
              evaluation_text(evaluate(economics::fieldtest::read_field_test(test))));
  }
}

TEST(Released, ACallersOwnBatchExtensionGetsItsKeysAndAddsItsColumns) {
  const Table list = Table::from_text("id,litres_per_day,head_m,colour\na,40000,20,red\nb,x,20,blue\n", "list");
  const BatchExtension extension{{"colour"}, {"painted"}, [](const Settings& own, const SiteInput&, Sizing& sizing) {
                                   sizing.baseline.cost.total = 7;
                                   return std::vector{own["colour"].text() + " pump"};
                                 }};
  const BatchResult result = size_batch(list, Settings::from_toml("country = 'india'", ""), nullptr, extension);
  EXPECT_EQ(std::tuple(result.summary.ok, result.summary.errors, result.summary.cost), std::tuple(1, 1, 7));
  EXPECT_THAT(result.table.csv(), ::testing::HasSubstr("red pump,40000,20,red"));
}

TEST(Released, AWrappedAppraisalExtensionGivesTheEnginesOwnResults) {
  const auto table = made_up_table();
  Settings site = made_up_site();
  site.assign("sizing=reliable");
  const Table list = Table::from_text("id,depth_m\na,10\nb,25\n", "list");
  BatchExtension columns = appraisal_columns(list, site, table.get());
  columns.run = [run = columns.run](const Settings& own, const SiteInput& input, Sizing& sizing) {
    return run(own, input, sizing);
  };
  EXPECT_EQ(size_batch(list, site, table.get(), columns).summary.cost,
            size_batch(list, site, table.get()).summary.cost);

  site.erase("lat");
  site.erase("lon");
  MapExtension layers = appraisal_layers();
  layers.plan = [plan = layers.plan](const Settings& own, const SiteInput& input) { return plan(own, input); };
  const ScenarioMap hooked = Planner(table, layers).map(site);
  const ScenarioMap plain = Planner(table).map(site);
  ASSERT_GT(plain.nation.cost.total, 0);
  EXPECT_EQ(hooked.nation.cost.total, plain.nation.cost.total);
  EXPECT_THAT(hooked.sized.extras, ::testing::Pointwise(::testing::NanSensitiveDoubleEq(), plain.sized.extras));
}

TEST(Released, ASubsidyIsStillReadByItself) {
  const auto nepal = read_country(Settings::from_toml("country = 'nepal'", ""), nullptr);
  const auto read = [&](const std::string& toml, Application application) {
    const Settings site = Settings::from_toml(toml, "");
    return read_subsidy(site["subsidy"], application, *nepal);
  };
  // AEPC pays 60% for irrigation and 90% for drinking water.
  EXPECT_EQ(read("", Application::irrigation).centre_share, 0.6);
  EXPECT_EQ(read("subsidy = 'aepc'", Application::drinking).centre_share, 0.9);
  const Subsidy own = read("subsidy = {percent = 25, cap = 1000}", Application::irrigation);
  EXPECT_EQ(std::tuple(own.centre_share, own.state_share, own.cap), std::tuple(0.25, 0, 1000));
  EXPECT_THROW(read("subsidy = 'no such rule'", Application::irrigation), InputError);
}

TEST(Released, SmallFunctionsKeepTheirResults) {
  EXPECT_DOUBLE_EQ(parse_area_m2("1 bigha", "nepal"), 6772.63);
  EXPECT_THROW(parse_area_m2("1 bigha", "india"), InputError);
  EXPECT_DOUBLE_EQ(economics::base_period_m3_per_day(90, 120, 1e4), 75);
  const auto nepal = read_country(Settings::from_toml("country = 'nepal'", ""), nullptr);
  EXPECT_DOUBLE_EQ(yearly_energy(Pump{.stages = 1, .pv_wp = 10000}, nepal->tables).value_or(YearlyEnergy{}).used_kwh,
                   0.32 * 13140);
  const economics::LineRules line{400, 0.05, 0.7, {{"mole", 2.718, 70, 1000}}};
  EXPECT_EQ(economics::extend_grid({0.1, 600, 100}, 1, line).break_even_scale, 2);
  EXPECT_THAT(economics::own_keys(), ::testing::ElementsAre("sizing", "appraise", "solar", "reliability", "economics"));
}

}  // namespace
}  // namespace sunlift
