// One drawing surface for PNG, SVG and PDF. Lengths are in points, from the top left corner.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace sunlift::draw {

enum class Format { png, svg, pdf };

/// By the extension of `path`, if it is one of the three.
std::optional<Format> format_of(std::string_view path);
std::string_view extension(Format format);  // "png"

struct Colour {
  std::uint32_t rgb = 0;  // 0xRRGGBB
  double opacity = 1;
};

inline constexpr Colour white{0xFFFFFF};
inline constexpr Colour ink{0x1F2933};
inline constexpr Colour muted{0x5F6B76};
inline constexpr Colour faint{0xD5DADF};

struct Point {
  double x = 0;
  double y = 0;
};

struct Size {
  double width = 0;
  double height = 0;
};

inline constexpr Size a4{595.28, 841.89};

struct Rect {
  double x = 0;
  double y = 0;
  double width = 0;
  double height = 0;

  [[nodiscard]] double right() const { return x + width; }
  [[nodiscard]] double bottom() const { return y + height; }
};

/// Closed polygons. One that runs the other way round inside another is a hole.
using Shape = std::vector<std::vector<Point>>;

std::vector<Point> corners(const Rect& rect);

struct Pen {
  Colour colour = ink;
  double width = 0.5;
  bool dashed = false;
};

enum class Align { left, centre, right };

struct TextStyle {
  double size = 10;
  Colour colour = ink;
  bool bold = false;
  Align align = Align::left;  // which part of the text lies at the point's x
  double width = 0;           // wraps at this width, if above 0
  int max_lines = 0;          // with a width: cuts the text short with an ellipsis, if above 0
  bool middle = false;        // the point's y is the middle of the text, and not its top
  bool upward = false;        // turned about the point to read from bottom to top
};

/// Pages start white. Each thread may use canvases of its own.
class Canvas {
 public:
  Canvas(Format format, Size page, double pixels_per_point = 2);
  Canvas(const Canvas&) = delete;
  Canvas& operator=(const Canvas&) = delete;
  ~Canvas();

  [[nodiscard]] Size size() const;

  /// Shown by PDF viewers. Other formats ignore it.
  void set_title(std::string_view title);

  void fill(const Rect& rect, Colour colour);
  void fill(const Shape& shape, Colour colour);
  void stroke(const Rect& rect, const Pen& pen);
  void stroke(const Shape& shape, const Pen& pen);
  void line(Point from, Point to, const Pen& pen);
  void line(std::span<const Point> points, const Pen& pen);
  void dot(Point centre, double radius, Colour colour);

  /// Diagonal lines inside the shape.
  void hatch(const Shape& shape, const Pen& pen, double spacing);

  /// Confines drawing to `shape` until the matching unclip().
  void clip(const Shape& shape);
  void unclip();

  /// Plain UTF-8 in any script, never markup. Returns the room that it took.
  Size text(Point at, std::string_view text, const TextStyle& style = {});
  [[nodiscard]] Size measure(std::string_view text, const TextStyle& style = {}) const;

  /// Only a PDF has more than one page. The new one has the size of the last, unless one is given.
  void new_page(std::optional<Size> page = std::nullopt);

  /// Ends the drawing, and returns the bytes of the file.
  std::string finish();

  /// Ends the drawing. An earlier file stays whole on failure.
  void save(const std::string& path);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace sunlift::draw
