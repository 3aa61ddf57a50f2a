// Finding a weather variable among a file's fields by its usual names.
#pragma once

#include <optional>
#include <span>

#include "io/weather/weather_file.hpp"

namespace sunlift {

/// The field with the most usual name for `variable`, with any units and height that the name implies filled in.
std::optional<Field> find_field(std::span<const Field> fields, Variable variable);

/// The air temperature, not marked as a maximum or a minimum.
std::optional<Field> find_plain_temperature(std::span<const Field> fields);

/// The field that a user calls `name`, filled in likewise.
std::optional<Field> find_named_field(std::span<const Field> fields, std::string_view name, Variable variable);

}  // namespace sunlift
