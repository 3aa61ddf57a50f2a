// The three-page design report of a site.
#pragma once

#include <string>

#include "io/report/site/answer.hpp"

namespace sunlift {

enum class ReportFormat { pdf, html };

/// By its extension. Throws InputError for any other than .pdf, .html and .htm.
ReportFormat report_format_of(const std::string& path);

/// The bytes of the file. The HTML needs no other file.
std::string design_report(const Answer& answer, ReportFormat format);

}  // namespace sunlift
