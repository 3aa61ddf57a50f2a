// sunlift fetch: downloads real weather, and writes the run config for it.
#include "io/fetch/fetch.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "app/cli/command.hpp"
#include "io/config/countries.hpp"
#include "io/text/quantities.hpp"
#include "io/text/scanner.hpp"

namespace sunlift::cli {
namespace {

std::vector<double> numbers_between(std::string_view text, std::string_view separators) {
  std::vector<double> numbers;
  for (const std::string& part : split(text, separators)) numbers.push_back(parse_number(part));
  return numbers;
}

Record parse_fetch_years(const std::string& text) {
  const std::vector<double> years = numbers_between(text, "-:,");
  if (years.empty() || years.size() > 2 ||
      !std::ranges::all_of(years, [](double y) { return y >= 1000 && y <= 9999 && y == static_cast<int>(y); })) {
    throw InputError(fmt::format("'{}' is not a run of years. Write it like 2009-2018.", text));
  }
  return {static_cast<int>(years.front()), static_cast<int>(years.back())};
}

Box parse_fetch_box(const std::string& text) {
  const std::vector<double> edges = numbers_between(text, ",");
  if (edges.size() != 4 || edges[0] >= edges[2] || edges[1] >= edges[3] || edges[0] < -180 || edges[2] > 180 ||
      edges[1] < -90 || edges[3] > 90) {
    throw InputError(
        fmt::format("'{}' is not a box. Write west,south,east,north in degrees, like 84,27,86,28.5.", text));
  }
  return {edges[0], edges[1], edges[2], edges[3]};
}

FetchRequest read_fetch_request(const Arguments& arguments) {
  FetchRequest request;
  request.country = find_country(arguments.setting("COUNTRY")).id;
  request.service =
      arguments.has("--source") ? read_service(arguments.setting("--source")) : services_of(request.country).front();
  // A year is published some months after its end.
  request.record = {last_whole_year() - 10, last_whole_year() - 1};
  if (arguments.has("--years")) request.record = arguments.setting("--years").parse(parse_fetch_years);
  if (arguments.has("--bbox")) request.box = arguments.setting("--bbox").parse(parse_fetch_box);
  request.server = arguments.text("--server");
  return request;
}

std::string shell_word(const std::string& text) {
  const auto is_plain = [](char c) {
    return is_letter(c) || is_digit(c) || std::string_view("_-./,").find(c) != std::string_view::npos;
  };
  if (std::ranges::all_of(text, is_plain)) return text;
  std::string quoted = "'";
  for (const char c : text) quoted += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return quoted + "'";
}

// To follow the message of a failure. Empty if no other service has any of the years.
std::string other_source_advice(const FetchRequest& failed, const std::string& folder) {
  const std::optional<FetchRequest> other = second_choice(failed);
  if (!other) return "";
  const std::optional<Box>& box = other->box;
  return fmt::format(
      "\nOr take the weather from another source{}:\n  sunlift fetch {} --source {} --years {}-{}{} -o {}",
      other->record == failed.record ? "" : fmt::format(", which begins in {}", other->record.first_year),
      shell_word(other->country), service_ids[static_cast<size_t>(other->service)], other->record.first_year,
      other->record.last_year,
      box ? fmt::format(" --bbox={},{},{},{}", box->west, box->south, box->east, box->north) : "", shell_word(folder));
}

FetchSummary fetch_or_advise(const FetchRequest& request, const FetchPlan& plan, const std::string& folder,
                             const FetchOptions& options) {
  try {
    return fetch_weather(plan, folder, options);
  } catch (const ServiceRefusal& error) {
    throw InputError(error.what() + other_source_advice(request, folder));
  } catch (const ServiceFailure& error) {
    throw std::runtime_error(error.what() + other_source_advice(request, folder));
  }
}

// A day that a service lacks is missing from each of a thousand points' files.
void warn_of_kept_files(const std::vector<std::string>& warnings) {
  constexpr size_t most_lines = 20;
  for (size_t i = 0; i < std::min(warnings.size(), most_lines); ++i) warn(warnings[i]);
  if (warnings.size() > most_lines) warn(fmt::format("there are {} more such flaws.", warnings.size() - most_lines));
  if (warnings.empty()) return;
  fmt::print(stderr,
             "These files are kept. `sunlift simulate` takes such values as missing, and counts what it repairs.\n");
}

void run_fetch(const Arguments& arguments) {
  const FetchRequest request = read_fetch_request(arguments);
  const FetchPlan plan = plan_fetch(request);
  if (arguments.has("--list")) {
    for (const Download& download : plan.downloads) {
      fmt::print("{} {}{}\n", download.path, download.url, download.form.empty() ? "" : " POST " + download.form);
    }
    return;
  }
  FetchOptions options;
  if (arguments.has("--attempts")) options.attempts = arguments.setting("--attempts").integer({1, 100});
  options.first_wait_s = arguments.setting("--wait").number_or(options.first_wait_s, {0, 600});
  options.timeout_s = arguments.setting("--timeout").number_or(options.timeout_s, {0.1, 3600});
  options.report = [](const std::string& line) { fmt::print(stderr, "{}\n", line); };
  const std::string folder =
      arguments.text("--output").empty() ? request.country + "-weather" : arguments.text("--output");
  fmt::print(stderr, "Fetching {} files for {}-{} from {}.\n", plan.downloads.size(), request.record.first_year,
             request.record.last_year, plan.service_name);
  const FetchSummary summary = fetch_or_advise(request, plan, folder, options);
  warn_of_kept_files(summary.warnings);
  if (std::filesystem::path(summary.run_config).filename() != "run.toml") {
    fmt::print("The folder's run.toml is for another download, or was edited, so it is left as it is.\n");
  }
  fmt::print("{} files downloaded, {} already here. Next:\n  sunlift simulate {} -o {}.nc\n", summary.downloaded,
             summary.already_there, shell_word(summary.run_config), request.country);
}

const Registration fetch_command{{
    7,
    "fetch",
    "Download real weather, and write a run config for it",
    "  sunlift fetch COUNTRY --years 2009-2018 -o weather\n"
    "  sunlift fetch COUNTRY --source cpc\n"
    "  sunlift fetch COUNTRY --source power --bbox 84,25,86,26.5",
    {{"COUNTRY", "One of those that `sunlift list countries` shows", Option::Kind::required},
     {"--source", "imd, power (NASA POWER) or cpc (NOAA CPC). The default is the first that the country lists"},
     {"--years", "As 2009-2018 (default: the ten that end with the year before last)"},
     {"-o,--output", "The folder to fill (default: COUNTRY-weather)"},
     {"--bbox", "west,south,east,north, in place of the whole country"},
     {"--list", "Print the requests, and make none", Option::Kind::flag},
     {"--server", "The address of a mirror, in place of the service's own"},
     {"--attempts", "Tries for each file (default: 6)"},
     {"--wait", "Seconds before the second try, doubled for each one after (default: 2)"},
     {"--timeout", "Seconds to bear with a server that is silent, or slower than 5 kB/s (default: 120)"}},
    run_fetch,
}};

}  // namespace
}  // namespace sunlift::cli
