// From a run's config to all that its simulation needs.
#pragma once

#include "engine/weather/source.hpp"
#include "io/store/description.hpp"
#include "io/text/settings.hpp"

namespace sunlift {

struct RunPlan {
  StoreDescription description;  // without the inputs' checksums, which take a pass over every file
  WeatherInputs weather;
};

/// Checks the config, opens the weather and reads the land.
RunPlan plan_run(const Settings& given);

/// Only the checks of plan_run() that read no more than the weather's headers.
void check_weather_opens(const Settings& given);

/// Fills in Provenance::inputs and Provenance::fingerprint, and returns the latter.
std::string fingerprint_inputs(RunPlan& plan);

/// The same in steps, for ranks to share. A file that falls to another rank has "-", which sorts before any checksum.
std::vector<std::string> checksum_inputs(const RunPlan& plan, int rank, int ranks);
std::string fingerprint_inputs(RunPlan& plan, const std::vector<std::string>& checksums);

/// A checksum of the plan and of its files' sizes, which reads none of them.
std::string fingerprint_plan(const RunPlan& plan);

}  // namespace sunlift
