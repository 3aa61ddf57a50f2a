#include "io/text/settings.hpp"

#include "tests/support/refusal.hpp"

namespace sunlift {
namespace {

Settings sample_site() {
  return Settings::from_toml(
      "lat = 25.6\nfile = 'a.csv'\n[source]\ndepth_m = 30\n[[plots]]\ncrop = 'wheat'\n[[plots]]\ncrop = 'gram'\n",
      "site.toml", "sites");
}

TEST(Settings, KeepTheOrderWrittenAndNameTheirPlace) {
  const Settings site = sample_site();
  EXPECT_EQ(site.to_json(),
            R"({"lat":25.6,"file":"a.csv","source":{"depth_m":30},"plots":[{"crop":"wheat"},{"crop":"gram"}]})");
  EXPECT_EQ(site["file"].path(), "sites/a.csv");
  EXPECT_REFUSED(site["source"]["depth_m"].number({0, 20}), "site.toml:4: depth_m: 30 is out of range");
  EXPECT_REFUSED(site["source"].allow_only({"depth", "type"}),
                 "site.toml:4: unknown key 'depth_m'. Did you mean 'depth'?");
  EXPECT_REFUSED(site["lat"].integer(), "has a fraction");
  EXPECT_REFUSED(site["lat"]["x"], "Give a table");
  EXPECT_REFUSED(site.required("lon"), "'lon' is missing");
}

TEST(Settings, RefuseNumbersThatAreNotFinite) {
  const Settings settings = Settings::from_toml("a = nan\nb = inf\nc = -1\n", "s.toml");
  EXPECT_REFUSED(settings["a"].number(any_number), "out of range");
  EXPECT_REFUSED(settings["b"].number(any_number), "out of range");
  EXPECT_REFUSED(settings["c"].number(), "0 or more");
}

TEST(Settings, AreOverriddenByKey) {
  Settings site = sample_site();
  for (const char* assignment : {"source.depth_m = 45", "plots.*.method=drip", "plots[1].planting=11-15",
                                 "years=[2009, 2010]", "plots.2.area=1.5 acre", "day=2024-11-15", "lat=27°42'N"}) {
    site.assign(assignment);
  }
  EXPECT_EQ(
      site.to_json(),
      R"({"lat":"27°42'N","file":"a.csv","source":{"depth_m":45},"plots":[{"crop":"wheat","method":"drip"},)"
      R"({"crop":"gram","method":"drip","planting":"11-15"},{"area":"1.5 acre"}],"years":[2009,2010],"day":"2024-11-15"})");
  EXPECT_REFUSED(site.assign("plots.7.crop=x"), "is a list of 3");
  EXPECT_REFUSED(site.assign("lat"), "there is no '='");
  EXPECT_REFUSED(site.assign("=3"), "is not a key");
}

TEST(Settings, MergeTablesAndReplaceTheRest) {
  Settings site = sample_site();
  site.merge(
      Settings::from_json(R"({"source": {"type": "pond"}, "plots": [{"crop": "paddy"}], "lat": null})", "request"));
  EXPECT_EQ(site.to_json(),
            R"({"lat":25.6,"file":"a.csv","source":{"depth_m":30,"type":"pond"},"plots":[{"crop":"paddy"}]})");
}

TEST(Settings, FromJsonKeepTheOrderWritten) {
  constexpr std::string_view json = R"({"z":1,"a":{"y":[true,"x"],"b":2.5}})";
  EXPECT_EQ(Settings::from_json(json, "request").to_json(), json);
  EXPECT_REFUSED(Settings::from_json(R"({"a":1,"b":2,"a":3})", "request"), "'a' is there twice");
}

TEST(Settings, WithoutAFolderNameNoFile) {
  EXPECT_REFUSED(Settings::from_json(R"({"file": "a.csv"})", "request")["file"].path(), "cannot be named");
  Settings request = Settings::from_json("{}", "request");
  request.assign("file=a.csv");
  EXPECT_REFUSED(request["file"].path(), "cannot be named");
}

TEST(Settings, RefuseBadSyntaxAndDeepNesting) {
  EXPECT_REFUSED(Settings::from_toml("a = 1\ncrop = wheat\n", "s.toml"), "s.toml:2:");
  EXPECT_REFUSED(Settings::from_json("{", "request"), "not valid JSON");
  EXPECT_REFUSED(Settings::from_json(std::string(100000, '['), "request"), "nested over 32");
  EXPECT_THROW(Settings::from_toml("a = " + std::string(100000, '['), "s.toml"), InputError);
  std::string key = "a";
  for (int i = 0; i < 100000; ++i) key += ".a";
  EXPECT_REFUSED(Settings::from_toml(key + " = 1", "s.toml"), "nested over 32");
}

TEST(Settings, TakeLongListsAndDottedComments) {
  std::string list = "# " + std::string(300, '.') + "\na = [0.5";
  for (int i = 0; i < 1000; ++i) list += ", 0.5";
  EXPECT_EQ(Settings::from_toml(list + "]", "s.toml")["a"].items().size(), 1001);
}

}  // namespace
}  // namespace sunlift
