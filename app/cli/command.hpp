// How a subcommand describes itself. Only main.cpp includes CLI11, which is slow to compile.
#pragma once

#include <functional>
#include <map>
#include <nlohmann/json_fwd.hpp>
#include <string>
#include <vector>

#include "engine/simulation/demand_table.hpp"
#include "io/config/keys.hpp"

namespace sunlift::cli {

struct Option {
  enum class Kind { value, required, repeated, one_or_more, flag };

  std::string names;  // "-o,--output", or "STORE" for a positional one. Arguments knows it by the last name
  std::string help;
  Kind kind = Kind::value;
};

inline const Option set_option{"--set", "Override a config key, as key=value. May be repeated", Option::Kind::repeated};
inline const Option json_option{"--json", "Print JSON", Option::Kind::flag};

/// Caps the threads of all parallel work in the command that lists it.
inline const Option threads_option{"--threads", "Threads to use (default: all cores)"};

/// `options`, and then the flag of each key that has one and whose name starts with `prefix`.
std::vector<Option> with_key_flags(std::vector<Option> options, Where where, std::string_view prefix = "");

class Arguments {
 public:
  using Values = std::map<std::string, std::vector<std::string>>;

  explicit Arguments(Values values) : values_(std::move(values)) {}

  /// Whether the command has that option.
  [[nodiscard]] bool takes(const std::string& name) const { return values_.contains(name); }
  [[nodiscard]] bool has(const std::string& name) const { return !all(name).empty(); }
  [[nodiscard]] const std::vector<std::string>& all(const std::string& name) const { return values_.at(name); }

  /// Empty if the option was not given.
  [[nodiscard]] std::string text(const std::string& name) const { return has(name) ? all(name).back() : ""; }

  /// The option as a setting, absent if it was not given, so that a bad value names the flag.
  [[nodiscard]] Settings setting(const std::string& name) const;

  /// The TOML file that the option names, or an empty table without one or without a name, with every --set and flag of
  /// a key applied. The files that it names become inputs of the job.
  [[nodiscard]] Settings config(const std::string& name) const;

  /// The store that --store names, or null.
  [[nodiscard]] std::shared_ptr<const DemandTable> store() const;

  /// Refuses, before any work, the files that these options name if one is an input, or if two options name one file.
  void check_targets(std::initializer_list<std::string> names) const;

 private:
  Values values_;
};

struct Command {
  int position = 0;  // in the help
  std::string name;
  std::string summary;
  std::string examples;
  std::vector<Option> options;
  std::function<void(const Arguments&)> run;
};

/// Each file in commands/ defines one of these.
struct Registration {
  explicit Registration(Command command);
};

std::vector<Command>& commands();

/// Writes to standard output.
void print_json(const nlohmann::ordered_json& json);

/// Throws if anything that was written to standard output has been lost.
void flush_output();

/// Writes to standard error.
void warn(const std::string& message);

}  // namespace sunlift::cli
