// A site's reliability as JSON and as text.
#pragma once

#include "io/report/site/answer.hpp"

namespace sunlift {

struct ReliabilityWords {
  std::string good_year;  // "every plot gets 95% of its ET"
  std::string sun;        // where it came from
};
/// Empty if the answer has no reliability.
ReliabilityWords reliability_words(const Answer& answer);

std::string verdict_message(const Reliability& reliability);
/// Null if the answer has no reliability.
nlohmann::ordered_json reliability_json(const Answer& answer);
std::string reliability_text(const Reliability& reliability, const ReliabilityWords& words);

}  // namespace sunlift
