// Parses the command line, runs one subcommand, and turns its failure into an exit status.
#include <fmt/format.h>
#include <tbb/global_control.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <csignal>
#include <cstdlib>

#include "app/cli/command.hpp"
#include "engine/core/version.hpp"
#include "io/text/job.hpp"

namespace sunlift::cli {
namespace {

constexpr int exit_failure = 1;
constexpr int exit_bad_input = 2;
constexpr int max_threads = 4096;

std::string last_name(const Option& option) { return option.names.substr(option.names.rfind(',') + 1); }

void declare(CLI::App& app, const Command& command) {
  CLI::App* parser = app.add_subcommand(command.name, command.summary);
  if (!command.examples.empty()) parser->footer("Examples:\n" + command.examples);
  for (const Option& option : command.options) {
    if (option.kind == Option::Kind::flag) {
      parser->add_flag(option.names, option.help);
      continue;
    }
    CLI::Option* added = parser->add_option(option.names, CLI::callback_t{}, option.help)->type_name("TEXT");
    const bool is_one_or_more = option.kind == Option::Kind::one_or_more;
    if (option.kind == Option::Kind::required || is_one_or_more) added->required();
    if (option.kind == Option::Kind::repeated || is_one_or_more)
      added->take_all()->allow_extra_args(!option.names.starts_with('-'));
  }
}

void run(const Command& command, const CLI::App& parser) {
  Arguments::Values values;
  for (const Option& option : command.options)
    values[last_name(option)] = parser.get_option(last_name(option))->results();
  const bool takes_threads = values.contains(threads_option.names);
  const Arguments arguments(std::move(values));
  std::optional<tbb::global_control> threads;
  if (takes_threads && arguments.has(threads_option.names)) {
    threads.emplace(tbb::global_control::max_allowed_parallelism,
                    arguments.setting(threads_option.names).integer({1, max_threads}));
  }
  // What fetch reads is its own downloads, which it replaces if they are damaged.
  if (command.name == "fetch") return command.run(arguments);
  const Job job;
  try {
    command.run(arguments);
  } catch (const std::system_error&) {
    flush_output();  // fmt's message would not say which file
    throw;
  }
  for (const std::string& warning : job.warnings()) warn(warning);
}

// In the reverse order, as CLI11 takes them. A shell turns `--store stores/*.nc` into several names after one flag, and
// a scenario may follow them, so each further .nc gets a flag of its own.
std::vector<std::string> arguments_of(int argc, char** argv) {
  std::vector<std::string> words;
  for (int i = 1; i < argc; ++i) {
    const bool follows_store = words.size() > 2 && words[words.size() - 2] == "--store";
    const std::string word = argv[i];
    if (follows_store && word.ends_with(".nc") && !word.starts_with('-')) words.emplace_back("--store");
    words.push_back(word);
  }
  return {words.rbegin(), words.rend()};
}

int dispatch(int argc, char** argv) {
  CLI::App app("Sunlift plans solar irrigation for a whole country.", "sunlift");
  app.set_version_flag("--version", fmt::format("sunlift {}", version()));
  app.require_subcommand(0, 1);
  std::ranges::sort(commands(), {}, &Command::position);
  for (const Command& command : commands()) declare(app, command);
  try {
    app.parse(arguments_of(argc, argv));
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : exit_bad_input;
  }
  for (const Command& command : commands()) {
    if (app.got_subcommand(command.name)) {
      run(command, *app.get_subcommand(command.name));
      return 0;
    }
  }
  fmt::print(stderr, "{}", app.help());
  return exit_bad_input;
}

}  // namespace
}  // namespace sunlift::cli

int main(int argc, char** argv) {
  // A limit on file size then fails the write, as a full disk does, and is reported.
  std::signal(SIGXFSZ, SIG_IGN);
  // NetCDF-4 weather and rasters are only read, so they need no locks, which some network file systems lack.
  ::setenv("HDF5_USE_FILE_LOCKING", "FALSE", 0);
  // GDAL brings OpenBLAS, which would start a spinning thread on every core and never be called.
  ::setenv("OPENBLAS_NUM_THREADS", "1", 0);
  try {
    const int status = sunlift::cli::dispatch(argc, argv);
    sunlift::cli::flush_output();
    // Every file is closed. Taking GDAL and the caches apart would be a good share of a short job.
    std::_Exit(status);
  } catch (const sunlift::InputError& error) {
    std::fprintf(stderr, "error: %s\n", error.what());
    return sunlift::cli::exit_bad_input;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "error: %s\n", error.what());
    return sunlift::cli::exit_failure;
  }
}
