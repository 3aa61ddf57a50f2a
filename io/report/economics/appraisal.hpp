// An appraisal as JSON, as text and as charts. Its assessment must have the studies.
#pragma once

#include "io/report/site/reliability.hpp"

namespace sunlift {

struct AppraisalReport {
  const Assessment& found;
  const economics::Terms& terms;
  std::string currency;
  bool is_sample = false;
  std::string message;  // why there is no pump, if there is none
  ReliabilityWords words;
  std::vector<std::string> notes;
  std::string owner = "farmer";
};
AppraisalReport appraisal_report(const Answer& answer);

/// All that `sunlift appraise --json` prints.
nlohmann::ordered_json appraisal_json(const Answer& answer);
/// Some twenty lines: whether the crop lives, whether the pump pays, and the next best option.
std::string summary_text(const AppraisalReport& report);
std::string details_text(const AppraisalReport& report);

// PNG, SVG or PDF, by the extension.
/// The cost of water by technology, and its sensitivity.
void save_cost_chart(const AppraisalReport& report, const std::string& path);
/// Size and break-even against area and head. The studies must have their curves.
void save_curves_chart(const AppraisalReport& report, const std::string& path);

}  // namespace sunlift

namespace sunlift::economics {

std::string investment_message(const InvestmentTest& test, int years);
nlohmann::ordered_json cost_json(const LifeCycleCost& cost);

}  // namespace sunlift::economics
