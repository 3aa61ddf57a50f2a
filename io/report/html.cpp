// Writing a document as one HTML file.
#include <fmt/format.h>

#include "io/report/document.hpp"

namespace sunlift::report {
namespace {

constexpr std::string_view style_sheet = R"(
body{margin:0;background:#eef1f3;color:#1f2933;font:14px/1.45 "Noto Sans","Noto Sans Devanagari",system-ui,sans-serif}
section{box-sizing:border-box;max-width:800px;margin:16px auto;padding:24px 5%;background:#fff;border-top:8px solid #0b6e6e}
header,footer,dt{color:#5f6b76}footer{margin-top:24px;font-size:12px}h1{margin:0;font-size:24px}
h2{margin:18px 0 8px;border-bottom:1px solid;color:#0b6e6e;font-size:16px}p{margin:6px 0}img{width:100%}
dl{display:grid;grid-template-columns:repeat(auto-fit,minmax(280px,1fr));gap:4px 16px;margin:0}
dl div{display:grid;grid-template-columns:42% 58%}dd{margin:0;overflow-wrap:anywhere}
.scroll{overflow-x:auto}table{width:100%;border-collapse:collapse}
th,td{padding:3px 5px;border-bottom:1px solid #d5dadf;text-align:left}.number{text-align:right}.strong{font-weight:700}
.warning{padding:6px 8px;background:#fdf1d6}
@media print{body{background:none;font-size:11px}section{margin:0;padding:8px 0;break-after:page}section:last-child{break-after:auto}}
)";

std::string escaped(std::string_view text) {
  std::string html;
  for (const char c : text) {
    if (std::string_view("<>&\"'").find(c) == std::string_view::npos) {
      html += c;
    } else {
      html += fmt::format("&#{};", static_cast<int>(c));
    }
  }
  return html;
}

std::string html_of(const Heading& heading) { return fmt::format("<h2>{}</h2>\n", escaped(heading.text)); }

std::string html_of(const Paragraph& paragraph) {
  return fmt::format("<p{}>{}</p>\n", paragraph.is_warning ? " class=\"warning\"" : "", escaped(paragraph.text));
}

std::string html_of(const Facts& facts) {
  std::string html = "<dl>\n";
  for (const auto& [label, value] : facts)
    html += fmt::format("<div><dt>{}</dt><dd>{}</dd></div>\n", escaped(label), escaped(value));
  return html + "</dl>\n";
}

std::string html_of(const Grid& grid) {
  const auto cell = [&](std::string_view tag, size_t column, std::string_view text) {
    return fmt::format("<{0}{1}>{2}</{0}>", tag, grid.columns[column].numeric ? " class=\"number\"" : "",
                       escaped(text));
  };
  std::string html = "<div class=\"scroll\"><table>\n<tr>";
  for (size_t column = 0; column < grid.columns.size(); ++column)
    html += cell("th", column, grid.columns[column].title);
  for (const Grid::Row& row : grid.rows) {
    html += row.strong ? "</tr>\n<tr class=\"strong\">" : "</tr>\n<tr>";
    for (size_t column = 0; column < row.cells.size(); ++column) html += cell("td", column, row.cells[column]);
  }
  return html + "</tr>\n</table></div>\n";
}

// As an image of its own, since the glyphs of two drawings have the same ids.
std::string html_of(const Figure& figure) {
  draw::Canvas canvas(draw::Format::svg, {body_width, figure.height});
  figure.draw(canvas, {0, 0});
  std::string url = "data:image/svg+xml,";
  for (const char c : canvas.finish()) {
    if (std::string_view("%#<>&\"\n").find(c) == std::string_view::npos) {
      url += c;
    } else {
      url += fmt::format("%{:02X}", static_cast<int>(c));
    }
  }
  return fmt::format("<img alt=\"{}\" src=\"{}\">\n", escaped(figure.description), url);
}

}  // namespace

std::string to_html(const Document& document) {
  const std::string title = escaped(document.title);
  std::string html = fmt::format(
      "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
      "<meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">\n<title>{}</title>\n<style>{}</style>\n",
      title, style_sheet);
  for (const Page& page : document.pages) {
    html += fmt::format("<section>\n<header>{}</header>\n<h1>{}</h1>\n", title, escaped(page.title));
    for (const Block& block : page.blocks) html += std::visit([](const auto& each) { return html_of(each); }, block);
    html += fmt::format("<footer>{}</footer>\n</section>\n", escaped(document.footer));
  }
  return html + "</html>\n";
}

}  // namespace sunlift::report
