// What an answer warns of, and what it notes as assumed.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/core/remarks.hpp"
#include "engine/simulation/local_weather.hpp"
#include "io/report/site/words.hpp"

namespace sunlift {
namespace {

void note_place(const SitePlace& place, std::vector<std::string>& notes) {
  if (!place.centre.empty()) {
    notes.push_back(fmt::format("The site is in {}, {}, and is assessed at the centre of {}: lat {:g}, lon {:g}.",
                                place.district, place.state, place.centre, place.location.lat, place.location.lon));
  }
  for (const SitePlace::Supplied& each : place.supplied) {
    notes.push_back(fmt::format("{} was not given, and is taken from {} as {}: {}.", each.key, place.district,
                                each.value, each.basis));
  }
}

void note_plots(const Answer& answer, std::vector<std::string>& notes) {
  const Agronomy& agronomy = answer.input.country->agronomy;
  const int state = answer.sizing.state;
  for (const Plot& plot : answer.input.site.plots) {
    const std::string& crop = agronomy.crops[plot.crop].id;
    if (const UsualSeasons::Row* row = plot.season ? plot.seasons->find(state, *plot.season) : nullptr) {
      add_once(notes, fmt::format("The {} is taken as planted on {}, the usual day of its {} season in {}.", crop,
                                  in_words(row->planting), to_string(row->season),
                                  row->state > 0 ? answer.input.tables().states[state].name : "the country"));
    }
    if (plot.variety) {
      add_once(notes, fmt::format("The {} is taken as {}, which stands for {} days.", crop,
                                  agronomy.crops[*plot.variety].id, plot.calendar.crop.season_days()));
    }
  }
}

void note_pump(const Answer& answer, std::vector<std::string>& notes) {
  const Site& site = answer.input.site;
  const SizingTables& tables = answer.input.tables();
  if (site.by_month && !answer.sizing.demand.sun) {
    notes.push_back(fmt::format(
        "With no weather for the site, every month is given the rated sun of {:g} kWh/m² a day. Most places get "
        "less: give a store, and lat and lon.",
        tables.pumping.rated_sun->array_kwh_m2.front()));
  } else if (!site.by_month && tables.selection == SizingTables::Selection::rated_models) {
    notes.emplace_back("A model's rated output holds at 7.15 kWh/m² of sun a day, which is more than most places get.");
  }
  if (const double relief_m = answer.sizing.demand.low_turn.relief_m; relief_m > 0) {
    notes.push_back(
        fmt::format("The head is that of the plot that needs most pressure. The plots that need {:g} m less are "
                    "watered in their own turn.",
                    relief_m));
  }
  if (site.hp_by_holding && !site.hp) {
    notes.push_back(fmt::format("The size goes by a holding of {:.4g} acres{}.", holding_m2(site) / m2_per_acre,
                                site.holding_m2 ? "" : ", which is the most that is in crops at once"));
  }
  const auto is_dropped = [&](const BillItem& item) { return item.included && !is_billed(item, site); };
  if (std::ranges::any_of(tables.bill, is_dropped))
    notes.emplace_back("The tube well waters the fields directly, so the bill has no reservoirs.");
}

}  // namespace

std::string misfit_words(const std::string& crop, const Misfit& misfit) {
  const std::string why =
      misfit.is_too_high
          ? fmt::format("at {:.0f} m it is above its limit of {:g} m", misfit.found, misfit.limit)
          : fmt::format("its season's mean temperature is {:.1f} °C, and it needs {:g} °C", misfit.found, misfit.limit);
  return fmt::format("The {} does not grow here: {}.", crop, why);
}

std::vector<std::string> doubts_about_place(const Answer& answer) {
  const Site& site = answer.input.site;
  std::vector<std::string> doubts;
  const std::optional<int> cell = answer.sizing.demand.cell;
  if (cell && answer.table != nullptr) {
    for (const Plot& plot : site.plots) {
      const std::optional<Misfit> misfit = misfit_of(plot, site, *answer.table, *cell);
      if (!misfit) continue;
      add_once(doubts, misfit_words(answer.input.country->agronomy.crops[plot.crop].id, *misfit) +
                           (site.altitude_m || !misfit->is_too_high
                                ? ""
                                : " If the site lies lower than its cell's mean, give altitude_m."));
    }
    if (has_plains_calendar_in_hills(site, answer.table->study().land.cells[*cell])) {
      doubts.emplace_back(
          "The site is in the hills, but the calendar is mostly that of the plains. Check the days of planting, and "
          "for winter wheat name wheat_hills.");
    }
    if (!answer.input.country->store_doubt.empty()) doubts.push_back(answer.input.country->store_doubt);
  }
  if (const std::optional<int> own = site.altitude_m ? cell_of(site, answer.table) : std::nullopt) {
    const Cell& land = answer.table->study().land.cells[*own];
    if (const double shift_c = warming_at(land, *site.altitude_m); std::abs(shift_c) > doubtful_shift_c) {
      doubts.push_back(fmt::format(
          "The site is at {:g} m and its cell at {:.0f} m, so the temperatures are shifted by {:+.1f} °C. A "
          "shift of over {:g} °C is doubtful: check altitude_m, or use a station's weather.",
          *site.altitude_m, land.elevation_m, shift_c, doubtful_shift_c));
    }
  }
  return doubts;
}

std::vector<std::string> warnings_of(const Answer& answer) {
  const Site& site = answer.input.site;
  const SizingTables& tables = answer.input.tables();
  std::vector<std::string> warnings;
  if (const std::optional<int> cell = answer.sizing.demand.cell; cell && answer.table != nullptr) {
    const Study& study = answer.table->study();
    if (study.is_sample) warnings.emplace_back("The weather is sample data, not for planning.");
    constexpr unsigned doubtful = flag_far_weather | flag_high | flag_suspect_rain_year;
    for (const FlagMeaning& meaning : flag_meanings) {
      if ((study.land.cells[*cell].flags & meaning.flag & doubtful) != 0) {
        warnings.push_back(fmt::format("This cell is flagged: {}.", meaning.text));
      }
    }
  }
  std::ranges::move(doubts_about_place(answer), std::back_inserter(warnings));
  const Duty& duty = answer.sizing.baseline.duty;
  if (const std::optional<NarrowPipe> narrow = check_pipe(duty, site, tables)) {
    warnings.push_back(fmt::format("The pipe is too narrow: water runs at {:.1f} m/s and friction takes {:.1f} m. {}",
                                   narrow->velocity_m_s, duty.head.friction_m(),
                                   narrow->suggested_mm
                                       ? fmt::format("A pipe of {:g} mm would bring the head to {:.1f} m.",
                                                     *narrow->suggested_mm, narrow->suggested_head_m)
                                       : "No usual size is wide enough: lay several."));
  } else if (const std::optional<Design> wider = cheaper_in_wider_pipe(answer.sizing, site, tables)) {
    warnings.push_back(fmt::format("The pipe is too narrow: one of {:g} mm would allow a {} pump, for {} {}.",
                                   wider->duty.head.pipe_mm, pump_words(wider->pump), tables.currency,
                                   in_lakhs(wider->cost.total)));
  }
  if (const std::string& doubt = answer.input.country->pump_doubt; !doubt.empty() && follows_head(site, tables))
    warnings.push_back(doubt);
  std::ranges::copy(answer.input.country->warnings, std::back_inserter(warnings));
  std::ranges::copy(answer.input.details.warnings, std::back_inserter(warnings));
  if (const double share = subsidy_share(site, tables, answer.sizing.state); is_over_whole(share)) {
    warnings.push_back(
        fmt::format("The shares of subsidy add up to {:g}%, and are scaled down to 100%. Lower one.", 100 * share));
  }
  if (site.motor == Motor::dc && tables.selection == SizingTables::Selection::curves) {
    warnings.emplace_back("The motor makes no difference here: the prices are those of AC pumps.");
  }
  if (answer.assessment != nullptr) std::ranges::copy(answer.assessment->warnings(), std::back_inserter(warnings));
  std::ranges::copy(answer.run_warnings, std::back_inserter(warnings));
  return warnings;
}

std::vector<std::string> notes_of(const Answer& answer) {
  const Site& site = answer.input.site;
  const SizingTables& tables = answer.input.tables();
  const SiteDetails& details = answer.input.details;
  std::vector<std::string> notes;
  note_place(details.place, notes);
  if (const std::optional<int> index = answer.sizing.demand.cell; index && answer.table != nullptr) {
    const Study& study = answer.table->study();
    const Cell& cell = study.land.cells[*index];
    const LatLon centre = study.land.grid.centre(*index);
    notes.push_back(fmt::format("Weather is that of the cell at lat {:g}, lon {:g}: {}.", centre.lat, centre.lon,
                                study.weather_origin));
    if (study.has_air_from(AirOrigin::station_maps))
      notes.emplace_back("Wind and humidity that were not measured are estimated from maps of the stations' normals.");
    if (site.altitude_m) {
      notes.push_back(fmt::format("The temperatures are shifted by {:+.1f} °C, from the cell's {:.0f} m to {:g} m.",
                                  warming_at(cell, *site.altitude_m), cell.elevation_m, *site.altitude_m));
    }
    if (std::ranges::any_of(site.plots, [](const Plot& plot) { return !plot.calendar.soil; })) {
      notes.push_back((cell.flags & flag_soil_assumed) != 0
                          ? "No soil was given, so loam is assumed."
                          : fmt::format("The cell's soil is {}.", study.agronomy.soils[cell.soil].name));
    }
  }
  note_plots(answer, notes);
  if (site.pipe.is_auto && !site.head_m) {
    notes.push_back(
        fmt::format("The pipe is {:g} m long, and {:g} mm is the smallest usual size that suits the flow and the pump.",
                    site.pipe.length_m, answer.sizing.baseline.duty.head.pipe_mm));
  } else if (details.pipe_assumed && !site.head_m) {
    notes.push_back(fmt::format("The pipe was not fully given: {:g} m of {:g} mm is assumed.", site.pipe.length_m,
                                site.pipe.diameter_mm));
  }
  if (tables.states.size() > 1 && !site.state) {
    notes.push_back(
        answer.sizing.state == 0
            ? "The state is not known, so the general prices and shares are used."
            : fmt::format("The rules of {} are used, by simplified outlines. Near a border, name the state.",
                          tables.states[answer.sizing.state].name));
  }
  note_pump(answer, notes);
  if (site.price_factor != 1) notes.push_back(fmt::format("Every price is multiplied by {:g}.", site.price_factor));
  notes.push_back(fmt::format("The preset is {}, and prices are of {}. This is a pre-feasibility estimate.",
                              answer.input.country->preset, answer.input.country->price_date));
  return notes;
}

}  // namespace sunlift
