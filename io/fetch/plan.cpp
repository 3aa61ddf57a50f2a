#include "io/fetch/plan.hpp"

#include <fmt/format.h>

#include <chrono>

#include "engine/core/error.hpp"
#include "engine/core/names.hpp"
#include "engine/land/overlap.hpp"
#include "io/config/countries.hpp"
#include "io/fetch/power_grid.hpp"
#include "io/text/scanner.hpp"

namespace sunlift {
namespace {

constexpr size_t megabyte = size_t{1} << 20U;
constexpr double cell_deg = 0.5;

struct ServiceFacts {
  std::string_view name;
  std::string_view server;
  int first_year;
  int at_once;  // POWER allows five requests at once. The others state no limit, so they get few
};

constexpr std::array<ServiceFacts, 3> service_facts{{
    {"the India Meteorological Department", "https://imdpune.gov.in", 1951, 3},
    {"NASA POWER", "https://power.larc.nasa.gov", 1981, 4},
    {"NOAA CPC", "https://downloads.psl.noaa.gov", 1979, 2},
}};

// A service that has a file for each variable and year. {} stands for the year.
struct YearlyFile {
  Variable variable;
  std::string_view address;
  std::string_view form;
  std::string_view path;
};

constexpr std::array<YearlyFile, 3> imd_files{{
    {Variable::tmax, "/cmpg/Griddata/maxtemp.php", "maxtemp={}", "imd/tmax_{}.GRD"},
    {Variable::tmin, "/cmpg/Griddata/mintemp.php", "mintemp={}", "imd/tmin_{}.GRD"},
    {Variable::rain, "/cmpg/Griddata/rainfall.php", "rain={}", "imd/rain_{}.grd"},
}};

constexpr std::array<YearlyFile, 3> cpc_files{{
    {Variable::tmax, "/Datasets/cpc_global_temp/tmax.{}.nc", "", "cpc/tmax.{}.nc"},
    {Variable::tmin, "/Datasets/cpc_global_temp/tmin.{}.nc", "", "cpc/tmin.{}.nc"},
    {Variable::rain, "/Datasets/cpc_global_precip/precip.{}.nc", "", "cpc/precip.{}.nc"},
}};

void plan_yearly_files(FetchPlan& plan, std::span<const YearlyFile> files, const std::string& server, Record record) {
  for (int year = record.first_year; year <= record.last_year; ++year) {
    const auto in_year = [&](std::string_view pattern) { return fmt::format(fmt::runtime(pattern), year); };
    for (const YearlyFile& file : files) {
      plan.downloads.push_back({server + in_year(file.address),
                                in_year(file.form),
                                in_year(file.path),
                                512 * megabyte,
                                {file.variable},
                                {year, year}});
    }
  }
  for (const YearlyFile& file : files) {
    plan.run_config +=
        fmt::format("{} = \"{}\"\n", name_of(file.variable), fmt::format(fmt::runtime(file.path), "{year}"));
  }
}

void plan_power(FetchPlan& plan, const FetchRequest& request, const std::string& server) {
  constexpr size_t most_points = 5000;
  const std::vector<LatLon> points = request.box ? power_points(std::array{region_of(*request.box)}, cell_deg)
                                                 : power_points(builtin_regions(request.country).regions(), cell_deg);
  if (request.box && points.size() > most_points) {
    throw InputError("--bbox", fmt::format("it holds {} points, over the limit of {}. Make it smaller.", points.size(),
                                           most_points));
  }
  const auto [first, last] = request.record;
  // Release 0.1 kept other points in power/FIRST-LAST, and no config's pattern may match both sets.
  const std::string folder = fmt::format("power/centres-{}-{}", first, last);
  for (const LatLon at : points) {
    plan.downloads.push_back(
        {fmt::format(
             "{}/api/temporal/daily/point?parameters=T2M_MAX,T2M_MIN,PRECTOTCORR,T2MDEW,RH2M,WS2M,ALLSKY_SFC_SW_DWN"
             "&community=AG&longitude={}&latitude={}&start={}0101&end={}1231&format=CSV",
             server, at.lon, at.lat, first, last),
         "",
         fmt::format("{}/{}N_{}E.csv", folder, at.lat, at.lon),
         16 * megabyte,
         {Variable::tmax, Variable::tmin, Variable::rain},
         request.record});
  }
  plan.run_config += fmt::format("table = \"{}/*.csv\"\n", folder);
}

}  // namespace

int last_whole_year() {
  const auto today = std::chrono::floor<std::chrono::days>(std::chrono::system_clock::now());
  return static_cast<int>(std::chrono::year_month_day(today).year()) - 1;
}

std::vector<Service> services_of(const std::string& country) {
  const Settings& cell = find_country(country).row["weather"];
  std::vector<Service> services;
  for (const std::string& id : split(cell.text_or("power|cpc"), "|"))
    services.push_back(read_service(Settings::of_text(id, cell.place())));
  return services;
}

std::optional<FetchRequest> second_choice(const FetchRequest& failed) {
  std::optional<FetchRequest> best;
  for (const Service service : services_of(failed.country)) {
    const int first = std::max(failed.record.first_year, service_facts[static_cast<size_t>(service)].first_year);
    if (service == failed.service || first > failed.record.last_year || (best && first >= best->record.first_year))
      continue;
    best = FetchRequest{failed.country, service, {first, failed.record.last_year}, failed.box};
  }
  return best;
}

FetchPlan plan_fetch(const FetchRequest& request) {
  const ServiceFacts& facts = service_facts[static_cast<size_t>(request.service)];
  const auto [first, last] = request.record;
  if (first < facts.first_year || last > last_whole_year() || first > last) {
    throw InputError("--years",
                     fmt::format("{} has whole years from {} to {} at most, and not {}-{}. Choose among them.",
                                 facts.name, facts.first_year, last_whole_year(), first, last));
  }
  const auto covers = [&](const std::string& country) {
    return std::ranges::count(services_of(country), request.service) > 0;
  };
  if (!covers(request.country)) {
    std::vector<std::string> covered;
    for (const CountryEntry& country : all_countries()) {
      if (covers(country.id)) covered.push_back(country.name);
    }
    throw InputError(
        "--source", fmt::format("{} covers only {}. Leave this out, or use another.", facts.name, brief_list(covered)));
  }
  std::string server = request.server.empty() ? std::string(facts.server) : request.server;
  while (server.ends_with('/')) server.pop_back();
  if (!server.starts_with("http://") && !server.starts_with("https://")) {
    throw InputError("--server", fmt::format("'{}' is not a web address. Begin it with https://.", server));
  }

  FetchPlan plan{std::string(facts.name), {}, facts.at_once};
  plan.box = request.box ? *request.box : bounds(builtin_regions(request.country).regions());
  plan.run_config = fmt::format(
      "# Weather from {}.\npreset = \"field\"\ncountry = \"{}\"\nyears = [{}, {}]\nresolution_deg = {}\n\n[weather]\n",
      facts.name, request.country, first, last, cell_deg);
  if (request.service == Service::power) {
    plan_power(plan, request, server);
  } else {
    plan_yearly_files(plan, request.service == Service::imd ? imd_files : cpc_files, server, request.record);
  }
  if (request.service == Service::imd)
    plan.run_config += "regrid = \"mean\"  # the rain grid is finer than the cells\n";
  plan.run_config += "skip_impossible = true  # a bad value in a download counts as missing\n";
  if (request.box) {
    plan.run_config += fmt::format("\n[land]\nbbox = [{}, {}, {}, {}]\n", plan.box.west, plan.box.south, plan.box.east,
                                   plan.box.north);
  }
  return plan;
}

}  // namespace sunlift
