#include "app/cli/command.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <set>

#include "io/store/store.hpp"
#include "io/text/files.hpp"
#include "io/text/job.hpp"
#include "io/text/json.hpp"

namespace sunlift::cli {

Settings Arguments::setting(const std::string& name) const {
  return has(name) ? Settings::of_text(text(name), name, "") : Settings{};
}

Settings Arguments::config(const std::string& name) const {
  Settings settings =
      !name.empty() && has(name) ? Settings::from_file(text(name)) : Settings::of_table("the command line", "");
  std::set<std::string> assigned;
  if (values_.contains(set_option.names)) {
    for (const std::string& assignment : all(set_option.names)) assigned.insert(assign_key(settings, assignment));
  }
  for (const Key& key : all_keys()) {
    if (!values_.contains(key.flag) || !has(key.flag)) continue;
    if (assigned.contains(key.name))
      warn(fmt::format("{} and --set both give {}. The flag is used.", key.flag, key.name));
    set_key(settings, key.name, setting(key.flag));
  }
  note_files_named_in(settings);
  return settings;
}

std::shared_ptr<const DemandTable> Arguments::store() const {
  return has("--store") ? std::make_shared<const DemandTable>(open_store(text("--store"))) : nullptr;
}

void Arguments::check_targets(std::initializer_list<std::string> names) const {
  std::map<std::filesystem::path, std::string> options;
  for (const std::string& name : names) {
    for (const std::string& path : all(name)) {
      check_target(path);
      std::error_code unknown;
      const auto full = std::filesystem::weakly_canonical(std::filesystem::absolute(path, unknown), unknown);
      if (const std::string& first = options.emplace(full, name).first->second; !unknown && first != name)
        throw InputError(path, fmt::format("{} and {} both name this file. Give each its own.", first, name));
    }
  }
}

std::vector<Option> with_key_flags(std::vector<Option> options, Where where, std::string_view prefix) {
  for (const Key& key : all_keys()) {
    if (key.flag.empty() || !key.name.starts_with(prefix) || !key_named(split_key(key.name).front()).stands_in(where))
      continue;
    std::string help = key.help + (key.unit.empty() || key.unit == "money" ? "" : " (" + key.unit + ")");
    for (const auto& spellings : key.choices)
      help += (&spellings == key.choices.data() ? ": " : ", ") + spellings.front();
    options.push_back({key.flag, key.fallback.empty() ? help : help + ". Default: " + key.fallback});
  }
  return options;
}

Registration::Registration(Command command) { commands().push_back(std::move(command)); }

std::vector<Command>& commands() {
  static std::vector<Command> all;
  return all;
}

void print_json(const nlohmann::ordered_json& json) { fmt::print("{}\n", json_text(json, 2)); }

void flush_output() {
  if (std::fflush(stdout) == 0 && std::ferror(stdout) == 0) return;
  throw std::runtime_error(
      "standard output cannot be written, so what it holds is not whole. Make room, or send it somewhere else.");
}

void warn(const std::string& message) {
  std::fflush(stdout);
  fmt::print(stderr, "warning: {}\n", message);
}

}  // namespace sunlift::cli
