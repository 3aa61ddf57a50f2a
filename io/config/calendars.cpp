#include "io/config/calendars.hpp"

#include <fmt/format.h>

#include "engine/core/index_by_name.hpp"
#include "io/config/keyed.hpp"
#include "io/config/rule_table.hpp"

namespace sunlift {

Season read_season(const Settings& name) { return static_cast<Season>(name.choice({"kharif", "rabi", "zaid"})); }

struct Calendars::Table {
  std::function<RuleTable()> read;
  std::vector<State> states;
  bool is_users = false;
  Lazy<std::vector<Row>> parsed;

  [[nodiscard]] const std::vector<Row>& rows() const {
    return parsed.get([&] {
      std::vector<Row> all;
      const RuleTable table = read();
      for (const Settings& row : table.rows()) {
        const int state = row["state"].parse([&](const std::string& name) {
          return fold_name(name) == "all" ? 0 : index_by_name(states, "state", name);
        });
        const Season season = read_season(row["season"]);
        const Settings& day = row.required("planting");
        const MonthDay planting =
            day.parse([&](const std::string& text) { return parse_month_day(text, day.spelling()); });
        all.push_back({row["crop"], row["variety"], {state, season, planting, row["usual"].boolean_or(false)}});
      }
      // Of two rows for one thing the first is found, and a user's come last.
      std::ranges::reverse(all);
      return all;
    });
  }
};

Calendars::Calendars(const CountryEntry& country, const Settings& site, const Preset& preset,
                     const std::vector<State>& states, std::vector<std::string>& warnings) {
  if (!country.row["calendars"]) return;
  const auto table = std::make_shared<Table>();
  table->states = states;
  table->is_users = static_cast<bool>(site["tables"]["calendars"]);
  if (table->is_users) {
    RuleTable changed = read_rule_table(country, "calendars", site, preset);
    std::ranges::copy(changed.warnings(), std::back_inserter(warnings));
    table->read = [changed = std::move(changed)] { return changed; };
  } else {
    table->read = [&country, preset] { return read_rule_table(country, "calendars", {}, preset); };
  }
  table_ = table;
}

bool Calendars::has_users_rows() const { return table_ && table_->is_users; }

void Calendars::bind(const Agronomy& agronomy, const Agronomy& unchanged) {
  unchanged_ = &unchanged;
  by_crop_ = std::make_shared<std::vector<Lazy<std::shared_ptr<const UsualSeasons>>>>(agronomy.crops.size());
  if (!table_ || !table_->is_users) return;
  for (const Row& row : table_->rows()) {
    for (const Settings* name : {&row.crop, &row.variety}) {
      if (!*name || std::ranges::count(agronomy.crops, name->text(), &Named::id) > 0) continue;
      const int meant = name->parse([&](const std::string& text) { return agronomy.crop_index(text); });
      name->fail(fmt::format("a calendar names a crop by its id. Write {}.", agronomy.crops[meant].id));
    }
  }
}

const std::shared_ptr<const UsualSeasons>& Calendars::of(const Agronomy& agronomy, int crop) const {
  static const std::shared_ptr<const UsualSeasons> none;
  if (!table_ || !by_crop_) return none;
  return (*by_crop_)[crop].get([&]() -> std::shared_ptr<const UsualSeasons> {
    const Crop& plain = agronomy.crops[crop];
    const auto builtin = std::ranges::find(unchanged_->crops, plain.id, &Named::id);
    const bool is_changed = builtin != unchanged_->crops.end() && builtin->traits != plain.traits;
    UsualSeasons seasons;
    for (const Row& each : table_->rows()) {
      if (each.crop.text() != plain.id) continue;
      UsualSeasons::Row& row = seasons.rows.emplace_back(each.row);
      if (!each.variety || is_changed) continue;
      const int variety = each.variety.parse([&](const std::string& name) { return agronomy.crop_index(name); });
      if (agronomy.crops[variety].traits.ponded() != plain.traits.ponded())
        each.variety.fail(fmt::format("it must be ponded if and only if {} is. Name another.", plain.id));
      row.variety = {variety, agronomy.crops[variety].traits};
    }
    return seasons.rows.empty() ? nullptr : std::make_shared<UsualSeasons>(std::move(seasons));
  });
}

}  // namespace sunlift
