// The pages that pictures and briefings are made of: a heading, a body, and the origin of the data.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "io/report/draw/canvas.hpp"
#include "io/report/programme/overview.hpp"

namespace sunlift {

inline constexpr double page_width = 780;
inline constexpr double page_margin = 32;
inline constexpr double body_width = page_width - 2 * page_margin;

struct Page {
  std::string title;
  std::string subtitle;
  double body_height = 0;

  /// Draws into the given part of the canvas.
  std::function<void(draw::Canvas&, const draw::Rect&)> body;

  const ScenarioMap* source = nullptr;  // whose origin it states, if not that of the whole document
};

/// Each page is as tall as its contents. Only a PDF takes more than one.
std::string render_pages(std::span<const Page> pages, const ScenarioMap& map, draw::Format format);

/// The room that text will take, before there is a page for it.
draw::Size text_size(std::string_view text, const draw::TextStyle& style);

/// What a map shows.
struct MapContent {
  Layer layer;  // by cell, or by region
  bool by_region = false;
  bool is_difference = false;
  std::vector<bool> redesign;  // for each cell, whether that is why it may have no value
  std::string redesign_words = "Redesign: no one pump serves the farm.";
  std::string missing_label = "no data";
  draw::Size room{body_width, 590};  // for the map and its legend
};

/// `map` must outlive the page.
Page map_page(std::string title, std::string subtitle, const ScenarioMap& map, MapContent content);

/// The totals, a small map, who pays, the sizes, `tables`, the leading districts and the assumptions.
Page overview_page(std::string title, std::string subtitle, const ScenarioMap& map, MapContent content,
                   Overview overview, std::vector<Sheet> tables = {});

/// The rows from `first` up to `last`, under the headings.
void draw_sheet(draw::Canvas& canvas, const draw::Rect& area, const Sheet& sheet, size_t first, size_t last,
                double row_height);

/// As many as the rows need.
std::vector<Page> sheet_pages(const Sheet& sheet, const std::string& subtitle);

Page remarks_page(const Remarks& remarks, const std::string& subtitle);
Page sweep_page(const Comparison& comparison);

}  // namespace sunlift
