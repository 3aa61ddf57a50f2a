#include "io/config/doubtful_values.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/core/remarks.hpp"
#include "io/text/scanner.hpp"

namespace sunlift {

void doubt_fractions(const Settings& value, const Key& key, std::vector<std::string>& warnings) {
  if (value.is_table()) {
    for (const Settings& item : value.items()) {
      if (const Key* child = key.child(item.key())) doubt_fractions(item, *child, warnings);
    }
    return;
  }
  if (key.doubt_up_to == 0 || (!value.is_text() && !value.is_number())) return;
  const std::string text = value.text();
  const double percent = try_parse_number(trimmed(text.substr(0, text.find('%'))), value.spelling()).value_or(0);
  if (percent <= 0 || percent > key.doubt_up_to) return;
  std::string warning =
      fmt::format("The {} is read as {:g}%, at {}. Write {:g} for {:g}%.", key.leaf == "rule" ? "subsidy" : key.leaf,
                  percent, value.place(), 100 * percent, 100 * percent);
  add_once(warnings, std::move(warning));
}

}  // namespace sunlift
