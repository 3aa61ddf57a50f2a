// What a report says, apart from how it is laid out. All its text is plain, never markup.
#pragma once

#include <functional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "io/report/draw/canvas.hpp"

namespace sunlift::report {

inline constexpr double body_width = 511;  // in points: A4 less its margins
inline constexpr draw::Colour accent{0x0B6E6E};

/// Labels and values, set in two columns.
using Facts = std::vector<std::pair<std::string, std::string>>;

struct Grid {
  struct Column {
    std::string title;
    double share = 0;  // of the width
    bool numeric = true;
  };
  struct Row {
    std::vector<std::string> cells;
    bool strong = false;
  };
  std::vector<Column> columns;
  std::vector<Row> rows;
};

struct Paragraph {
  std::string text;
  bool is_warning = false;
};

struct Figure {
  std::string description;
  double height = 0;
  std::function<void(draw::Canvas&, draw::Point top_left)> draw;  // body_width across
};

struct Heading {
  std::string text;
};

using Block = std::variant<Heading, Facts, Grid, Paragraph, Figure>;

struct Page {
  std::string title;
  std::vector<Block> blocks;
};

struct Document {
  std::string title;
  std::string footer;
  std::vector<Page> pages;
};

/// A page that has more than fits runs on to further sheets.
std::string to_pdf(const Document& document);
std::string to_html(const Document& document);

}  // namespace sunlift::report
