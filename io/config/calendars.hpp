// A country's table of calendars: when each state plants each crop, and in which variety.
#pragma once

#include <functional>
#include <memory>

#include "engine/core/lazy.hpp"
#include "engine/simulation/usual_seasons.hpp"
#include "engine/sizing/tables.hpp"
#include "io/config/presets.hpp"

namespace sunlift {

/// Kharif, rabi or zaid. Throws InputError for any other.
Season read_season(const Settings& name);

/// The built-in table is read only when a plot first needs it. Safe to share among threads.
class Calendars {
 public:
  Calendars() = default;
  /// A user's file is read at once, and any doubts about it are added to `warnings`.
  Calendars(const CountryEntry& country, const Settings& site, const Preset& preset, const std::vector<State>& states,
            std::vector<std::string>& warnings);

  /// Readies it for the crops of `agronomy`. A crop whose figures are not those of `unchanged` gets no variety, since
  /// the user means the row as it stands. Throws InputError if a row of the user's names an unknown crop.
  void bind(const Agronomy& agronomy, const Agronomy& unchanged);

  /// Null if the table has no row for the crop. `agronomy` is the one that was bound.
  [[nodiscard]] const std::shared_ptr<const UsualSeasons>& of(const Agronomy& agronomy, int crop) const;

  [[nodiscard]] bool has_users_rows() const;

 private:
  struct Row {
    Settings crop;
    Settings variety;
    UsualSeasons::Row row;
  };
  struct Table;

  std::shared_ptr<const Table> table_;
  const Agronomy* unchanged_ = nullptr;
  std::shared_ptr<const std::vector<Lazy<std::shared_ptr<const UsualSeasons>>>> by_crop_;
};

}  // namespace sunlift
