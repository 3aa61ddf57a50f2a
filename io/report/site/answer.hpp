// A sized site in each of its forms: JSON, readable text, and the columns of a table.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/assess/difference.hpp"
#include "io/config/read_site.hpp"

namespace sunlift {

class TableWriter;

/// The same site under another preset.
struct Beside {
  SiteInput input;
  Difference difference;
  std::string refusal;  // why there is no answer, if there is none
};

/// What every form is made from. `table` is null if there is no store.
struct Answer {
  const SiteInput& input;
  const Sizing& sizing;
  const DemandTable* table = nullptr;
  const Assessment* assessment = nullptr;     // that `sizing` is part of, if there is more to it
  std::span<const std::string> run_warnings;  // Assessment::warnings(), where the rest of it was not kept
  const Beside* beside = nullptr;

  /// Null if it was not simulated.
  [[nodiscard]] const Reliability* reliability() const {
    return assessment != nullptr ? assessment->reliability.get() : nullptr;
  }
};

// As they are spelled in a site and in results.
std::string_view to_string(Status status);
std::string_view to_string(Application application);
std::string_view to_string(SourceType type);
std::string_view to_string(Motor motor);
std::string_view to_string(PumpType type);

/// Why the baseline has no pump, and what would fit. Empty if it has one.
std::string status_message(const Answer& answer);

/// What to act on or distrust: sample weather, a narrow pipe, a flagged cell, too few good years.
std::vector<std::string> warnings_of(const Answer& answer);

/// Those of the warnings that come from where the site is: its crops, its altitude and its store.
std::vector<std::string> doubts_about_place(const Answer& answer);

/// manual, monthly or reliable.
std::string_view sizing_name(const Answer& answer);

/// What was assumed, and which state's rules were used.
std::vector<std::string> notes_of(const Answer& answer);

/// All that `sunlift size --json` prints. Callers may add keys of their own.
nlohmann::ordered_json to_json(const Answer& answer);

/// status, litres_per_day, head_m, pump and cost.
nlohmann::ordered_json to_json(const Design& design, const SiteInput& input);

/// The site's district and what that supplied, under a heading. Empty if there is nothing to say.
std::string place_text(const SitePlace& place);

/// All that `sunlift size` prints on standard output.
std::string to_text(const Answer& answer);

/// status, litres_per_day, head_m, hp, pv_wp, cost, subsidy, message and more.
std::span<const std::string_view> result_columns();

/// Adds one cell for each of result_columns().
void write_result(TableWriter& out, const Answer& answer);

/// The same for a site that could not be sized: all but the status and the message are empty.
void write_no_result(TableWriter& out, std::string_view status, std::string_view message);

}  // namespace sunlift
