#include "io/studies/run/members.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/core/names.hpp"
#include "io/config/keyed.hpp"
#include "io/studies/run_plan.hpp"

namespace sunlift {
namespace {

constexpr std::string_view member_mark = "{member}";

bool has_member_mark(const Settings& weather) { return Settings(weather).replace_text(member_mark, "") > 0; }

}  // namespace

std::vector<EnsembleMember> read_members(const Settings& config, const std::string& store) {
  const Settings& ensemble = config.required("ensemble");
  Keyed(ensemble, "ensemble").check_all();
  const Settings& names = ensemble.required("members");
  if (names.items().empty()) names.fail(R"(the list is empty. Name the members, as in ["access", "miroc6"].)");
  if (!has_member_mark(config.required("weather"))) {
    names.fail("every member would have the same weather. Put {member} in the paths under [weather].");
  }
  if (store.find(member_mark) == std::string::npos) {
    throw InputError(store,
                     "each member of an ensemble needs a store of its own. Put {member} in this name, as in "
                     "stores/{member}.nc.");
  }
  std::vector<EnsembleMember> members;
  for (const Settings& item : names.items()) {
    const std::string name = item.text();
    if (name.empty() || name.starts_with('.') || name.find_first_of("/{}") != std::string::npos)
      item.fail(fmt::format("'{}' cannot be part of a file's name. Leave out /, braces and a first dot.", name));
    if (std::ranges::count(members, name, &EnsembleMember::name) > 0)
      item.fail(fmt::format("'{}' is listed twice. Name each member once.", name));
    Settings weather = config["weather"];
    weather.replace_text(member_mark, name);
    Settings target = Settings::of_text(store, "");
    target.replace_text(member_mark, name);
    EnsembleMember& member = members.emplace_back(EnsembleMember{name, config, target.text()});
    member.config.erase("ensemble");
    member.config.erase("weather");
    member.config.add("weather", weather);
    check_weather_opens(member.config);
  }
  return members;
}

void refuse_member_mark(const Settings& config, const std::string& store) {
  constexpr const char* remedy =
      R"({member} stands for the members of an ensemble. Add [ensemble], with members = ["a", "b"].)";
  if (has_member_mark(config["weather"])) config["weather"].fail(remedy);
  if (store.find(member_mark) != std::string::npos) throw InputError(store, remedy);
}

}  // namespace sunlift
