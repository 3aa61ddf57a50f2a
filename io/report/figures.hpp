// The drawings of the design report.
#pragma once

#include "io/report/document.hpp"
#include "io/report/site/answer.hpp"

namespace sunlift::report {

Figure monthly_demand_figure(const Demand& demand);

/// The single-line diagram of a baseline that has a pump.
Figure system_figure(const Answer& answer);

}  // namespace sunlift::report
