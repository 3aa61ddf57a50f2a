#include "app/web/api.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <semaphore>

#include "app/web/describe.hpp"
#include "io/report/maps/pictures.hpp"
#include "io/report/programme/tables.hpp"
#include "io/report/report.hpp"
#include "io/studies/planner.hpp"
#include "io/studies/size.hpp"
#include "io/text/embedded.hpp"
#include "io/text/json.hpp"

namespace sunlift {
std::span<const EmbeddedFile> embedded_page();
}

namespace sunlift::web {
namespace {

constexpr int max_heavy_requests = 4;

std::string_view content_type_of(std::string_view extension) {
  static const std::map<std::string_view, std::string_view> types{{"html", "text/html; charset=utf-8"},
                                                                  {"css", "text/css; charset=utf-8"},
                                                                  {"js", "text/javascript; charset=utf-8"},
                                                                  {"csv", "text/csv; charset=utf-8"},
                                                                  {"json", "application/json"},
                                                                  {"svg", "image/svg+xml"},
                                                                  {"png", "image/png"},
                                                                  {"pdf", "application/pdf"}};
  return types.at(extension);
}

Reply download(std::string bytes, std::string_view stem, std::string_view extension) {
  return {std::move(bytes), content_type_of(extension), fmt::format("{}.{}", stem, extension)};
}

// Only files that are compiled in are served.
Reply page_file(std::string_view path) {
  const std::string_view name = path == "/" ? "index.html" : path.substr(std::min<size_t>(1, path.size()));
  for (const EmbeddedFile& file : embedded_page()) {
    if (file.name == name) return {std::string(file.bytes), content_type_of(name.substr(name.rfind('.') + 1))};
  }
  return error_reply(404, "there is nothing at this path. See docs/api.md.");
}

Settings query_of(const Request& request, std::initializer_list<std::string_view> keys) {
  Settings query = Settings::of_table("the query");
  for (const auto& [key, value] : request.query) query.add(key, Settings::of_text(value, "the query"));
  query.allow_only(keys);
  return query;
}

Settings keys_for(Where where, Settings settings) {
  for (const Key* key : all_keys().front().children) {
    if (!key->stands_in(where)) settings.erase(key->name);
  }
  return settings;
}

class Api {
 public:
  Api(std::shared_ptr<const DemandTable> table, const Settings& defaults)
      : table_(std::move(table)),
        sun_(*table_),
        planner_(table_),
        site_defaults_(keys_for(Where::site, defaults)),
        map_defaults_(keys_for(Where::scenario, defaults)),
        info_(describe_store(table_->study(), *read_country(defaults, &table_->study()), defaults)) {}

  Reply operator()(const Request& request) {
    struct Route {
      std::string_view path;
      std::string_view method;
      Reply (Api::*answer)(const Request&);
      bool is_heavy;
    };
    static constexpr std::array<Route, 7> routes{{{"/api/size", "POST", &Api::size, false},
                                                  {"/api/report", "POST", &Api::report, true},
                                                  {"/api/map", "POST", &Api::map, true},
                                                  {"/api/table", "POST", &Api::table, true},
                                                  {"/api/info", "GET", &Api::info, false},
                                                  {"/api/outlines", "GET", &Api::outlines, true},
                                                  {"/api/climate", "GET", &Api::climate, false}}};
    const auto* route = std::ranges::find(routes, request.path, &Route::path);
    if (route == routes.end()) return page_file(request.path);
    if ((request.method == "POST") != (route->method == "POST"))
      return error_reply(405, fmt::format("use {} here.", route->method));
    if (!route->is_heavy) return (this->*route->answer)(request);

    if (!heavy_.try_acquire_for(std::chrono::seconds(10)))
      return error_reply(503, "the server is busy. Try again soon.");
    const std::unique_ptr<Slots, void (*)(Slots*)> slot(&heavy_, [](Slots* slots) { slots->release(); });
    return (this->*route->answer)(request);
  }

 private:
  using Slots = std::counting_semaphore<max_heavy_requests>;

  // Settings from a request have no folder, so any file that they name is refused.
  static Settings settings_of(const Request& request, const Settings& defaults, Where where) {
    Settings sent = Settings::from_json(request.body, "the request");
    if (!sent.is_table()) sent.fail("it must be a JSON object, with the keys of a site.");
    check_request_limits(sent, where);
    if (defaults.items().empty()) return sent;
    Settings settings = defaults;
    settings.merge(sent);
    return settings;
  }

  [[nodiscard]] AssessedSite site_of(const Request& request, bool with_reliability) const {
    static const std::vector<std::string_view> asking_keys = keys_of_parts({"inquiry", "appraisal"});
    const Settings settings = settings_of(request, site_defaults_, Where::site);
    // As in a batch, the day-by-day simulation runs only if it is asked for: it takes far longer than all the rest.
    const auto scope =
        with_reliability || has_any(settings, asking_keys) ? Inquiry::Scope::reliability : Inquiry::Scope::sizing;
    AssessedSite site(read_site(settings, countries_.get(settings), {}), scope, table_.get(), &sun_);
    site.compare(settings);
    return site;
  }
  [[nodiscard]] ScenarioMap map_of(const Request& request) const {
    return planner_.map(settings_of(request, map_defaults_, Where::scenario));
  }

  Reply size(const Request& request) {
    const bool with_reliability = query_of(request, {"reliability"})["reliability"].boolean_or(false);
    return {json_text(to_json(site_of(request, with_reliability).answer()))};
  }

  Reply report(const Request& request) {
    const Settings query = query_of(request, {"format"});
    const bool as_html = query["format"] && query["format"].choice({"pdf", "html"}) == 1;
    const AssessedSite site = site_of(request, true);
    return download(design_report(site.answer(), as_html ? ReportFormat::html : ReportFormat::pdf), "design-report",
                    as_html ? "html" : "pdf");
  }

  Reply map(const Request& request) {
    const Settings query = query_of(request, {"layer", "format"});
    constexpr int as_json = 3;
    const int format = query["format"] ? query["format"].choice({"png", "svg", "pdf", "json"}) : as_json;
    const ScenarioMap mapped = map_of(request);
    const std::vector<Layer> layers = layers_of(mapped);
    const Layer& layer = find_layer(layers, query["layer"].text_or("subsidy"));
    if (format != as_json) {
      const auto picture = static_cast<draw::Format>(format);
      return download(draw_layer(mapped, layer, picture), layer.spec.id, draw::extension(picture));
    }
    nlohmann::ordered_json json = to_json(mapped);
    json["layer"] = to_json(layer, mapped.study().land.grid);
    json["status"] = to_json(find_layer(layers, "status"), mapped.study().land.grid);
    return {json_text(json)};
  }

  Reply table(const Request& request) {
    const Settings query = query_of(request, {"of"});
    const bool of_cells = query["of"] && query["of"].choice({"regions", "cells"}) == 1;
    const ScenarioMap mapped = map_of(request);
    return download((of_cells ? cells_table(mapped) : regions_table(mapped)).csv(), of_cells ? "cells" : "regions",
                    "csv");
  }

  Reply info(const Request& request) {
    if (!request.query.contains("preset")) return {info_};
    Settings defaults = map_defaults_;
    defaults.merge(site_defaults_);
    defaults.set("preset", query_of(request, {"preset"})["preset"]);
    return {describe_store(table_->study(), *countries_.get(defaults), defaults)};
  }

  Reply outlines(const Request& /*request*/) {
    const std::string country = countries_.get(map_defaults_)->tables.country;
    return {describe_outlines(planner_.context(map_defaults_, country).zones->territory)};
  }

  Reply climate(const Request& request) {
    const Settings query = query_of(request, {"lat", "lon"});
    const LatLon place{query.required("lat").number({-90, 90}), query.required("lon").number({-180, 180})};
    return {describe_climate(*table_, table_->locate(place))};
  }

  std::shared_ptr<const DemandTable> table_;
  CountryCache countries_{&table_->study()};
  SunTable sun_;
  Planner planner_;
  Settings site_defaults_;
  Settings map_defaults_;
  std::string info_;

  Slots heavy_{max_heavy_requests};
};

}  // namespace

Reply error_reply(int status, std::string_view message) {
  return {.body = json_text({{"error", message}}), .status = status};
}

Handler make_api(std::shared_ptr<const DemandTable> table, const Settings& defaults) {
  return [api = std::make_shared<Api>(std::move(table), defaults)](const Request& request) { return (*api)(request); };
}

}  // namespace sunlift::web
