// Released names of reading areas.
#pragma once

#include "io/text/quantities.hpp"

namespace sunlift {

[[deprecated("give a Bigha")]] double parse_area_m2(std::string_view text, std::string_view country,
                                                    std::optional<double> bigha_m2 = std::nullopt,
                                                    Spelling spelling = {});

}  // namespace sunlift
