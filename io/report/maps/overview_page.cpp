// The first page of a briefing.
#include <fmt/format.h>

#include "io/report/maps/page.hpp"

namespace sunlift {
namespace {

constexpr draw::Colour accent{0x225EA8};
constexpr draw::TextStyle heading_style{.size = 12.5, .colour = accent, .bold = true};
constexpr double heading_height = 22;
constexpr double tile_height = 62;
constexpr double bar_height = 29;
constexpr double column_width = 216;
constexpr double section_gap = 14;
constexpr double row_height = 16;
constexpr double assumption_height = 33;

void draw_tiles(draw::Canvas& canvas, const draw::Rect& area, std::span<const Overview::Item> items) {
  constexpr double gap = 8;
  const double width = (area.width + gap) / static_cast<double>(items.size()) - gap;
  for (double x = area.x; const Overview::Item& item : items) {
    canvas.fill(draw::Rect{x, area.y, width, tile_height}, {0xEEF3F9});
    draw::TextStyle style{.size = 19, .colour = accent, .bold = true};
    style.size *= std::min(1.0, (width - 20) / canvas.measure(item.value, style).width);
    style.middle = true;
    canvas.text({x + 10, area.y + 23}, item.value, style);
    canvas.text({x + 10, area.y + 38}, item.label, {.size = 10.5, .colour = draw::muted});
    x += width + gap;
  }
}

double bars_height(std::span<const Overview::Item> items) {
  return heading_height + bar_height * static_cast<double>(items.size()) + section_gap;
}

void draw_bars(draw::Canvas& canvas, draw::Point at, const char* heading, std::span<const Overview::Item> items) {
  canvas.text(at, heading, heading_style);
  at.y += heading_height;
  for (const Overview::Item& item : items) {
    canvas.text(at, item.label, {.size = 10, .bold = true});
    canvas.text({at.x + column_width, at.y},
                fmt::format("{} ({:.{}f}%)", item.value, 100 * item.share, item.share < 0.01 ? 1 : 0),
                {.size = 10, .align = draw::Align::right});
    canvas.fill(draw::Rect{at.x, at.y + 15, column_width, 7}, {0xE6EAEE});
    canvas.fill(draw::Rect{at.x, at.y + 15, column_width * item.share, 7}, {0x1D91C0});
    at.y += bar_height;
  }
}

double table_height(const Sheet& sheet) {
  return 54 + row_height * static_cast<double>(sheet.rows.size()) + (sheet.footnote.empty() ? 0 : 16);
}

void draw_table(draw::Canvas& canvas, const draw::Rect& area, Sheet sheet) {
  canvas.text({area.x, area.y + 18}, sheet.title, heading_style);
  sheet.headings.front().clear();
  draw_sheet(canvas, area, sheet, 0, sheet.rows.size(), row_height);
}

void draw_assumptions(draw::Canvas& canvas, draw::Point at, std::span<const Overview::Item> items) {
  if (items.empty()) return;
  canvas.text(at, items.size() == 3 ? "The three assumptions that matter most" : "The assumptions that matter most",
              heading_style);
  at.y += heading_height;
  for (int number = 1; const Overview::Item& item : items) {
    canvas.text(at, fmt::format("{}.", number++), {.size = 10.5, .bold = true});
    canvas.text({at.x + 16, at.y}, item.label, {.size = 10.5, .bold = true});
    canvas.text({at.x + 16, at.y + 14}, item.value, {.size = 10, .colour = draw::muted});
    at.y += assumption_height;
  }
}

}  // namespace

Page overview_page(std::string title, std::string subtitle, const ScenarioMap& map, MapContent content,
                   Overview overview, std::vector<Sheet> tables) {
  const std::string map_title = content.layer.spec.title;
  content.room = {body_width - column_width - 24, 350};
  const Page inset = map_page("", "", map, std::move(content));
  const double middle_height = std::max(heading_height + inset.body_height,
                                        bars_height(overview.payers) + bars_height(overview.sizes) - section_gap);
  tables.push_back(overview.leaders);
  static constexpr draw::TextStyle caution_style{.size = 10, .width = body_width};
  const double top_height = tile_height + section_gap +
                            (overview.caution.empty() ? 0 : text_size(overview.caution, caution_style).height + 6);
  double height = top_height + middle_height + heading_height +
                  assumption_height * static_cast<double>(overview.assumptions.size());
  for (const Sheet& sheet : tables) height += table_height(sheet);
  return {
      std::move(title), std::move(subtitle), height,
      [=, overview = std::move(overview), tables = std::move(tables)](draw::Canvas& canvas, const draw::Rect& area) {
        draw_tiles(canvas, area, overview.headlines);
        canvas.text({area.x, area.y + tile_height + 6}, overview.caution, caution_style);
        double y = area.y + top_height;
        canvas.text({area.x, y}, map_title, heading_style);
        inset.body(canvas, {area.x, y + heading_height, body_width - column_width - 24, inset.body_height});
        draw_bars(canvas, {area.right() - column_width, y}, "Who pays", overview.payers);
        draw_bars(canvas, {area.right() - column_width, y + bars_height(overview.payers)}, "Sizes of pump",
                  overview.sizes);
        y += middle_height;
        for (const Sheet& sheet : tables) {
          draw_table(canvas, {area.x, y, area.width, 0}, sheet);
          y += table_height(sheet);
        }
        draw_assumptions(canvas, {area.x, y}, overview.assumptions);
      },
      &map};
}

}  // namespace sunlift
