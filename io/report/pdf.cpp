// Laying a document out on A4 sheets.
#include <fmt/format.h>

#include <algorithm>

#include "io/report/document.hpp"

namespace sunlift::report {
namespace {

using draw::Align;
using draw::TextStyle;

constexpr double left_margin = (draw::a4.width - body_width) / 2;
constexpr double last_line = draw::a4.height - 48;
constexpr double body_size = 9;

class Sheets {
 public:
  explicit Sheets(const Document& document) : document_(document), canvas_(draw::Format::pdf, draw::a4) {
    canvas_.set_title(document.title);
  }

  std::string finish() {
    for (const Page& page : document_.pages) {
      page_ = &page;
      start_sheet();
      for (const Block& block : page.blocks) std::visit([this](const auto& each) { add(each); }, block);
    }
    return canvas_.finish();
  }

 private:
  void start_sheet() {
    if (++sheet_ > 1) canvas_.new_page();
    canvas_.fill(draw::Rect{0, 0, draw::a4.width, 8}, accent);
    canvas_.text({left_margin, 26}, document_.title, {.size = body_size, .colour = draw::muted});
    canvas_.text({left_margin, 38}, page_->title, {.size = 17, .bold = true});
    canvas_.text({left_margin, last_line + 14}, document_.footer,
                 {.size = 7.5, .colour = draw::muted, .width = body_width - 40});
    canvas_.text({left_margin + body_width, last_line + 14}, fmt::format("Page {}", sheet_),
                 {.size = 7.5, .colour = draw::muted, .align = Align::right});
    y_ = 66;
  }

  void make_room(double height) {
    if (y_ + height > last_line) start_sheet();
  }

  void rule(draw::Colour colour) { canvas_.line({left_margin, y_}, {left_margin + body_width, y_}, {colour}); }

  void add(const Heading& heading) {
    make_room(60);
    y_ += 9;
    y_ += canvas_.text({left_margin, y_}, heading.text, {.size = 11, .colour = accent, .bold = true}).height + 1;
    rule(accent);
    y_ += 4;
  }

  void add(const Paragraph& paragraph) {
    const double inset = paragraph.is_warning ? 6 : 0;
    const TextStyle style{.size = 8.5, .width = body_width - 2 * inset};
    const double height = canvas_.measure(paragraph.text, style).height + inset;
    make_room(height + 3);
    y_ += 3;
    if (paragraph.is_warning) canvas_.fill(draw::Rect{left_margin, y_, body_width, height}, {0xFDF1D6});
    canvas_.text({left_margin + inset, y_ + inset / 2}, paragraph.text, style);
    y_ += height;
  }

  void add(const Figure& figure) {
    make_room(figure.height);
    figure.draw(canvas_, {left_margin, y_});
    y_ += figure.height;
  }

  void add(const Facts& facts) {
    constexpr double half = body_width / 2;
    constexpr double label_width = 104;
    const TextStyle label{.size = body_size, .colour = draw::muted, .width = label_width - 4};
    const TextStyle value{.size = body_size, .width = half - label_width - 8, .max_lines = 4};
    for (size_t first = 0; first < facts.size(); first += 2) {
      make_room(52);
      double height = 0;
      for (size_t i = first; i < std::min(first + 2, facts.size()); ++i) {
        const double x = left_margin + (i - first) * half;
        height = std::max({height, canvas_.text({x, y_}, facts[i].first, label).height,
                           canvas_.text({x + label_width, y_}, facts[i].second, value).height});
      }
      y_ += height + 2.5;
    }
  }

  void add(const Grid& grid) {
    Grid::Row header{.strong = true};
    for (const Grid::Column& column : grid.columns) header.cells.push_back(column.title);
    add_row(grid, header);
    for (const Grid::Row& row : grid.rows) add_row(grid, row);
    y_ += 3;
  }

  void add_row(const Grid& grid, const Grid::Row& row) {
    make_room(30);
    double x = left_margin;
    double height = 0;
    for (size_t i = 0; i < row.cells.size(); ++i) {
      const Grid::Column& column = grid.columns[i];
      const double width = column.share * body_width;
      const TextStyle style{.size = 8.5,
                            .bold = row.strong,
                            .align = column.numeric ? Align::right : Align::left,
                            .width = width - 6,
                            .max_lines = 2};
      height =
          std::max(height, canvas_.text({column.numeric ? x + width - 3 : x + 3, y_ + 2}, row.cells[i], style).height);
      x += width;
    }
    y_ += height + 4;
    rule(draw::faint);
  }

  const Document& document_;
  draw::Canvas canvas_;
  const Page* page_ = nullptr;
  int sheet_ = 0;
  double y_ = 0;
};

}  // namespace

std::string to_pdf(const Document& document) { return Sheets(document).finish(); }

}  // namespace sunlift::report
