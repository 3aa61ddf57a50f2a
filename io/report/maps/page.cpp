#include "io/report/maps/page.hpp"

#include <algorithm>
#include <cmath>

#include "engine/core/names.hpp"
#include "io/text/layout.hpp"

namespace sunlift {
namespace {

constexpr draw::TextStyle kicker_style{
    .size = 11, .colour = {0x225EA8}, .bold = true, .width = body_width - 210, .max_lines = 2};
constexpr draw::TextStyle title_style{.size = 21, .bold = true, .width = body_width, .max_lines = 2};
constexpr draw::TextStyle subtitle_style{.size = 10.5, .colour = draw::muted, .width = body_width, .max_lines = 4};
constexpr draw::TextStyle origin_style{.size = 8, .colour = draw::muted, .width = body_width, .max_lines = 8};
constexpr double frame_gap = 12;

std::string kicker_of(const ScenarioMap& map) {
  if (!map.title.empty()) return map.title;
  if (!map.chosen.empty()) return "Solar pumps in " + brief_list(map.chosen, 4);
  return "Solar pumps in " + capitalised(map.types.front().tables().country);
}

void draw_sample_badge(draw::Canvas& canvas) {
  const draw::Rect badge{page_width - page_margin - 190, page_margin - 4, 190, 20};
  canvas.fill(badge, {0xFDE3CF});
  canvas.text({badge.x + badge.width / 2, badge.y + badge.height / 2}, "Sample data, not for planning",
              {.size = 10.5, .colour = {0x8C2D04}, .bold = true, .align = draw::Align::centre, .middle = true});
}

}  // namespace

void draw_sheet(draw::Canvas& canvas, const draw::Rect& area, const Sheet& sheet, size_t first, size_t last,
                double row_height) {
  constexpr double heading_height = 42;
  const size_t numbers = sheet.headings.size() - 1;
  const double column_width = std::min(80.0, (area.width - 170) / numbers);
  const auto right_of = [&](size_t column) { return area.right() - 4 - (numbers - column) * column_width; };
  const auto put = [&](size_t column, double y, const std::string& text, draw::TextStyle style) {
    style.align = column == 0 ? draw::Align::left : draw::Align::right;
    style.width = column == 0 ? right_of(0) - area.x - 4 : column_width - 2;
    const double height = canvas.measure(text, style).height;
    canvas.text({column == 0 ? area.x + 4 : right_of(column), style.middle ? y : y - height}, text, style);
  };
  for (size_t column = 0; column <= numbers; ++column) {
    put(column, area.y + 27, sheet.headings[column], {.size = 9.5, .bold = true, .max_lines = 2});
    put(column, area.y + 39, sheet.units[column], {.size = 8.5, .colour = draw::muted, .max_lines = 1});
  }
  double y = area.y + heading_height;
  canvas.line({area.x, y}, {area.right(), y}, {.width = 0.8});
  for (size_t row = first; row < last; ++row, y += row_height) {
    const bool is_total = sheet.ends_with_total && row + 1 == sheet.rows.size();
    if (row % 2 == 1 && !is_total) canvas.fill(draw::Rect{area.x, y, area.width, row_height}, {0xF3F5F7});
    if (is_total) canvas.line({area.x, y}, {area.right(), y}, {.width = 0.8});
    for (size_t column = 0; column <= numbers; ++column) {
      put(column, y + row_height / 2, sheet.rows[row][column],
          {.size = 9.5, .bold = is_total, .max_lines = 1, .middle = true});
    }
  }
  canvas.text({area.x, y + 8}, sheet.footnote, {.size = 9, .colour = draw::muted, .width = area.width});
}

draw::Size text_size(std::string_view text, const draw::TextStyle& style) {
  return draw::Canvas(draw::Format::png, {1, 1}).measure(text, style);
}

std::string render_pages(std::span<const Page> pages, const ScenarioMap& map, draw::Format format) {
  const std::string kicker = kicker_of(map);
  const auto origin_of = [&](const Page& page) {
    return origin_words(page.source != nullptr ? *page.source : map) + " Made with Sunlift.";
  };
  const double frame_height = text_size(kicker, kicker_style).height + 3 * frame_gap + 2 * page_margin;
  const auto size_of = [&](const Page& page) {
    return draw::Size{page_width, std::floor(frame_height + text_size(page.title, title_style).height +
                                             text_size(page.subtitle, subtitle_style).height + page.body_height +
                                             text_size(origin_of(page), origin_style).height - 8)};
  };
  draw::Canvas canvas(format, size_of(pages.front()));
  canvas.set_title(kicker + ": " + pages.front().title);
  for (const Page& page : pages) {
    if (&page != &pages.front()) canvas.new_page(size_of(page));
    if (map.study().is_sample || (page.source != nullptr && page.source->study().is_sample)) draw_sample_badge(canvas);
    double y = page_margin - 2;
    y += canvas.text({page_margin, y}, kicker, kicker_style).height;
    y += canvas.text({page_margin, y}, page.title, title_style).height + 2;
    y += canvas.text({page_margin, y}, page.subtitle, subtitle_style).height + frame_gap;
    page.body(canvas, {page_margin, y, body_width, page.body_height});
    y += page.body_height + frame_gap;
    canvas.line({page_margin, y}, {page_width - page_margin, y}, {draw::faint});
    canvas.text({page_margin, y + 6}, origin_of(page), origin_style);
  }
  return canvas.finish();
}

std::vector<Page> sheet_pages(const Sheet& sheet, const std::string& subtitle) {
  constexpr size_t rows_a_page = 46;
  constexpr double row_height = 17;
  const auto kept = std::make_shared<const Sheet>(sheet);
  std::vector<Page> pages;
  for (size_t first = 0; first < sheet.rows.size(); first += rows_a_page) {
    const size_t last = std::min(first + rows_a_page, sheet.rows.size());
    pages.push_back({sheet.title + (first > 0 ? ", continued" : ""), subtitle, 76 + (last - first) * row_height,
                     [=](draw::Canvas& canvas, const draw::Rect& area) {
                       draw_sheet(canvas, area, *kept, first, last, row_height);
                     }});
  }
  return pages;
}

Page remarks_page(const Remarks& remarks, const std::string& subtitle) {
  constexpr size_t most_remarks = 40;
  static constexpr draw::TextStyle style{.size = 10.5, .width = body_width - 14, .max_lines = 12};
  std::vector<std::string> lines = remarks.warnings;
  lines.insert(lines.end(), remarks.notes.begin(), remarks.notes.end());
  if (lines.size() > most_remarks) {
    lines.resize(most_remarks);
    lines.emplace_back("There are more in summary.json.");
  }
  double height = 0;
  for (const std::string& line : lines) height += text_size(line, style).height + 6;
  return {"Assumptions and cautions", subtitle, height, [lines](draw::Canvas& canvas, const draw::Rect& area) {
            double y = area.y;
            for (const std::string& line : lines) {
              canvas.dot({area.x + 4, y + 8}, 1.8, draw::ink);
              y += canvas.text({area.x + 14, y}, line, style).height + 6;
            }
          }};
}

}  // namespace sunlift
