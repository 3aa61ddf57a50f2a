#include "app/cli/command.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

namespace sunlift::cli {

Settings Arguments::setting(const std::string& name) const {
  return has(name) ? Settings::of_text(text(name), name, "") : Settings{};
}

Settings Arguments::config(const std::string& name) const {
  Settings settings = has(name) ? Settings::from_file(text(name)) : Settings::of_table("the command line", "");
  if (values_.contains(set_option.names)) {
    for (const std::string& assignment : all(set_option.names)) settings.assign(assignment);
  }
  return settings;
}

Registration::Registration(Command command) { commands().push_back(std::move(command)); }

std::vector<Command>& commands() {
  static std::vector<Command> all;
  return all;
}

void print_json(const nlohmann::ordered_json& json) {
  fmt::print("{}\n", json.dump(2, ' ', false, nlohmann::ordered_json::error_handler_t::replace));
}

void warn(const std::string& message) { fmt::print(stderr, "warning: {}\n", message); }

}  // namespace sunlift::cli
