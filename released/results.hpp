// Released functions that pass a site's results around as JSON. New programs should keep the engine's structs.
#pragma once

#include "io/report/economics/appraisal.hpp"
#include "io/studies/size.hpp"
#include "io/text/json.hpp"
#include "io/text/layout.hpp"

namespace sunlift {

struct SizedSite {
  SiteInput input;
  Sizing sizing;  // by the rule that the site names
  const DemandTable* table = nullptr;
  bool by_reliability = false;
  SupplyRules rules;
  std::optional<Reliability> reliability;  // none without a store and a place in it
  std::string not_simulated;               // why there is none, if there is a store
  bool sun_is_measured = false;

  [[nodiscard]] Answer answer() const { return {input, sizing, table}; }
};

[[deprecated("use AssessedSite")]] SizedSite size_from_settings(const Settings& site, const DemandTable* table,
                                                                const SunTable* sun = nullptr);
[[deprecated("use AssessedSite")]] Json to_json(const SizedSite& site);
[[deprecated("use AssessedSite")]] std::string to_text(const SizedSite& site);
[[deprecated("use AssessedSite")]] std::vector<std::string> warnings_of(const SizedSite& site);
[[deprecated("use AssessedSite")]] Json reliability_json(const SizedSite& site);
[[deprecated("use AssessedSite")]] std::string reliability_text(const Json& reliability);

[[deprecated("use AssessedSite")]] Json appraise(const Settings& site, const DemandTable* table);
[[deprecated("use summary_text() and details_text()")]] std::string appraisal_text(const Json& appraisal);
[[deprecated("use save_cost_chart()")]] void save_appraisal_chart(const Json& appraisal, const std::string& path);

[[deprecated("use fieldtest::evaluate()")]] Json field_test(const Settings& test);
[[deprecated("use evaluation_text()")]] std::string field_test_text(const Json& result);
[[deprecated("use save_efficiency_chart()")]] void save_field_test_chart(const Json& result, const std::string& path);

}  // namespace sunlift

namespace sunlift::economics {

using sunlift::aligned;
using sunlift::Json;
using sunlift::paragraph;
using sunlift::Rows;
using sunlift::spaced;

template <class T>
[[deprecated("use JsonObject")]] Json or_null(const std::optional<T>& value) {
  return value ? Json(*value) : Json();
}
[[deprecated("use text_or_null()")]] inline Json or_null(const std::string& text) { return text_or_null(text); }

// Each gives "-" for null.
[[deprecated("give a number")]] std::string fixed(const Json& number, int decimals);
[[deprecated("give a number")]] std::string percent(const Json& share, int decimals = 0);
[[deprecated("give a number")]] std::string amount(const Json& number);
[[deprecated("use paragraph()")]] std::string words(const Json& text);
[[deprecated("give the notes as text")]] std::string notes_text(const Json& notes);

}  // namespace sunlift::economics
