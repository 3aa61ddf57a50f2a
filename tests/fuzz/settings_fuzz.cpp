// Settings from TOML, JSON and --set.
#include "io/text/settings.hpp"
#include "tests/fuzz/fuzz.hpp"

void sunlift::fuzz::take(std::string_view input) {
  static const Settings site =
      Settings::from_json(R"({"lat": 1, "source": {"depth_m": 2}, "plots": [{"crop": "x"}]})", "site");
  const auto merge_into_site = [](const Settings& over) {
    Settings merged = site;
    merged.merge(over);
    require(!merged.to_json().empty());
  };
  unless_refused([&] { merge_into_site(Settings::from_toml(input, "fuzz.toml")); });
  unless_refused([&] { merge_into_site(Settings::from_json(input, "fuzz.json")); });
  Settings changed = site;
  changed.assign(input);
  merge_into_site(changed);
}
