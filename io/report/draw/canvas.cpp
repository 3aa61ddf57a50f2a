#include "io/report/draw/canvas.hpp"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <fontconfig/fontconfig.h>
#include <pango/pangocairo.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>
#include <numbers>
#include <stdexcept>

#include "engine/core/names.hpp"
#include "io/report/draw/png.hpp"
#include "io/text/files.hpp"
#include "io/text/libraries.hpp"

namespace sunlift::draw {

template <auto release>
struct Release {
  template <class T>
  void operator()(T* object) const {
    release(object);
  }
};
template <class T, auto release>
using Owned = std::unique_ptr<T, Release<release>>;

namespace {

cairo_status_t append_bytes(void* bytes, const unsigned char* data, unsigned length) {
  static_cast<std::string*>(bytes)->append(reinterpret_cast<const char*>(data), length);
  return CAIRO_STATUS_SUCCESS;
}

// Cairo refuses to go on after text that is not UTF-8.
Owned<char, g_free> valid_utf8(std::string_view text) {
  return Owned<char, g_free>(g_utf8_make_valid(text.empty() ? "" : text.data(), std::ssize(text)));
}

// A self-contained package may run where there are no fonts at all. Its settings add the system's, if it has any.
bool use_carried_fonts() {
  const std::optional<std::string> settings = carried_file("share/fonts/fonts.conf");
  if (!settings) return false;
  const Owned<FcConfig, FcConfigDestroy> config(FcConfigCreate());
  return FcConfigParseAndLoad(config.get(), reinterpret_cast<const FcChar8*>(settings->c_str()), FcTrue) != 0 &&
         FcConfigSetCurrent(config.get()) != 0;
}

void check(cairo_status_t status) {
  if (status != CAIRO_STATUS_SUCCESS) {
    throw std::runtime_error(std::string("a picture cannot be drawn: ") + cairo_status_to_string(status));
  }
}

}  // namespace

std::string_view extension(Format format) {
  constexpr std::array<std::string_view, 3> extensions{"png", "svg", "pdf"};
  return extensions[static_cast<size_t>(format)];
}

std::optional<Format> format_of(std::string_view path) {
  const std::string given = fold_name(std::filesystem::path(path).extension().string());
  for (const Format format : {Format::png, Format::svg, Format::pdf}) {
    if (given == extension(format)) return format;
  }
  return std::nullopt;
}

std::vector<Point> corners(const Rect& rect) {
  return {{rect.x, rect.y}, {rect.right(), rect.y}, {rect.right(), rect.bottom()}, {rect.x, rect.bottom()}};
}

struct Canvas::State {
  void use(Colour colour) const {
    const auto channel = [&](unsigned shift) { return (colour.rgb >> shift & 0xFFU) / 255.0; };
    cairo_set_source_rgba(cairo.get(), channel(16), channel(8), channel(0), colour.opacity);
  }

  void trace(std::span<const Point> points) const {
    cairo_new_sub_path(cairo.get());
    for (const Point& point : points) cairo_line_to(cairo.get(), point.x, point.y);
  }

  void trace(const Shape& shape) const {
    for (const std::vector<Point>& ring : shape) {
      trace(ring);
      cairo_close_path(cairo.get());
    }
  }

  void stroke(const Pen& pen) const {
    const std::array<double, 2> dashes{4 * pen.width, 3 * pen.width};
    use(pen.colour);
    cairo_set_line_width(cairo.get(), pen.width);
    // Round joins are slow to draw, and on a thin line they do not show.
    cairo_set_line_join(cairo.get(), pen.width < 1 ? CAIRO_LINE_JOIN_BEVEL : CAIRO_LINE_JOIN_ROUND);
    cairo_set_dash(cairo.get(), dashes.data(), pen.dashed ? 2 : 0, 0);
    cairo_stroke(cairo.get());
  }

  [[nodiscard]] Owned<PangoLayout, g_object_unref> lay_out(std::string_view text, const TextStyle& style) const {
    constexpr std::array alignments{PANGO_ALIGN_LEFT, PANGO_ALIGN_CENTER, PANGO_ALIGN_RIGHT};
    Owned<PangoLayout, g_object_unref> layout(pango_layout_new(pango.get()));
    const Owned<PangoFontDescription, pango_font_description_free> font(pango_font_description_new());
    pango_font_description_set_family_static(font.get(), "Noto Sans,Noto Sans Devanagari,sans-serif");
    pango_font_description_set_weight(font.get(), style.bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
    pango_font_description_set_absolute_size(font.get(), style.size * PANGO_SCALE);
    pango_layout_set_font_description(layout.get(), font.get());
    pango_layout_set_auto_dir(layout.get(), FALSE);
    pango_layout_set_alignment(layout.get(), alignments[static_cast<size_t>(style.align)]);
    if (style.width > 0) {
      pango_layout_set_width(layout.get(), pango_units_from_double(style.width));
      pango_layout_set_wrap(layout.get(), PANGO_WRAP_WORD_CHAR);
    }
    const auto valid = valid_utf8(text);
    if (style.width > 0 && style.max_lines > 0) {
      pango_layout_set_height(layout.get(), -style.max_lines);
      pango_layout_set_ellipsize(layout.get(), PANGO_ELLIPSIZE_END);
      g_strdelimit(valid.get(), "\r\n", ' ');  // Pango's limit is on each paragraph
    }
    pango_layout_set_text(layout.get(), valid.get(), -1);
    return layout;
  }

  static Rect extent(PangoLayout* layout) {
    PangoRectangle box;
    pango_layout_get_extents(layout, nullptr, &box);
    return {pango_units_to_double(box.x), pango_units_to_double(box.y), pango_units_to_double(box.width),
            pango_units_to_double(box.height)};
  }

  Format format = Format::png;
  Size page;
  std::string bytes;  // before the surface, which writes to it until it is destroyed
  Owned<cairo_surface_t, cairo_surface_destroy> surface;
  Owned<cairo_t, cairo_destroy> cairo;
  Owned<PangoContext, g_object_unref> pango;
};

Canvas::Canvas(Format format, Size page, double pixels_per_point) : state_(std::make_unique<State>()) {
  State& state = *state_;
  state.format = format;
  state.page = page;
  const auto pixels = [&](double points) { return static_cast<int>(std::lround(points * pixels_per_point)); };
  if (format == Format::png) {
    state.surface.reset(cairo_image_surface_create(CAIRO_FORMAT_RGB24, pixels(page.width), pixels(page.height)));
  } else {
    const auto create =
        format == Format::svg ? cairo_svg_surface_create_for_stream : cairo_pdf_surface_create_for_stream;
    state.surface.reset(create(append_bytes, &state.bytes, page.width, page.height));
  }
  state.cairo.reset(cairo_create(state.surface.get()));
  check(cairo_status(state.cairo.get()));
  if (format == Format::png) cairo_scale(state.cairo.get(), pixels_per_point, pixels_per_point);
  if (format != Format::pdf) fill(Rect{0, 0, page.width + 1, page.height + 1}, white);

  [[maybe_unused]] static const bool has_own_fonts = use_carried_fonts();
  // Without hinting, text takes the same room in every format.
  state.pango.reset(pango_font_map_create_context(pango_cairo_font_map_get_default()));
  const Owned<cairo_font_options_t, cairo_font_options_destroy> options(cairo_font_options_create());
  cairo_font_options_set_hint_style(options.get(), CAIRO_HINT_STYLE_NONE);
  cairo_font_options_set_hint_metrics(options.get(), CAIRO_HINT_METRICS_OFF);
  cairo_font_options_set_antialias(options.get(), CAIRO_ANTIALIAS_GRAY);
  pango_cairo_context_set_font_options(state.pango.get(), options.get());
  pango_context_set_round_glyph_positions(state.pango.get(), FALSE);
}

Canvas::~Canvas() = default;

Size Canvas::size() const { return state_->page; }

void Canvas::set_title(std::string_view title) {
  if (state_->format != Format::pdf) return;
  cairo_pdf_surface_set_metadata(state_->surface.get(), CAIRO_PDF_METADATA_TITLE, valid_utf8(title).get());
}

void Canvas::fill(const Rect& rect, Colour colour) { fill(Shape{corners(rect)}, colour); }
void Canvas::stroke(const Rect& rect, const Pen& pen) { stroke(Shape{corners(rect)}, pen); }
void Canvas::line(Point from, Point to, const Pen& pen) { line(std::array{from, to}, pen); }

void Canvas::fill(const Shape& shape, Colour colour) {
  state_->trace(shape);
  state_->use(colour);
  cairo_fill(state_->cairo.get());
}

void Canvas::stroke(const Shape& shape, const Pen& pen) {
  state_->trace(shape);
  state_->stroke(pen);
}

void Canvas::line(std::span<const Point> points, const Pen& pen) {
  state_->trace(points);
  state_->stroke(pen);
}

void Canvas::dot(Point centre, double radius, Colour colour) {
  cairo_new_sub_path(state_->cairo.get());
  cairo_arc(state_->cairo.get(), centre.x, centre.y, radius, 0, 2 * std::numbers::pi);
  state_->use(colour);
  cairo_fill(state_->cairo.get());
}

void Canvas::hatch(const Shape& shape, const Pen& pen, double spacing) {
  if (shape.empty()) return;
  clip(shape);
  Point low;
  Point high;
  cairo_clip_extents(state_->cairo.get(), &low.x, &low.y, &high.x, &high.y);
  // Each line has x + y at a multiple of the spacing, so that neighbouring shapes line up.
  for (int n = static_cast<int>((low.x + low.y) / spacing); n * spacing <= high.x + high.y; ++n) {
    state_->trace(std::array<Point, 2>{{{n * spacing - low.y, low.y}, {n * spacing - high.y, high.y}}});
  }
  state_->stroke(pen);
  unclip();
}

void Canvas::clip(const Shape& shape) {
  cairo_save(state_->cairo.get());
  state_->trace(shape);
  cairo_clip(state_->cairo.get());
}

void Canvas::unclip() { cairo_restore(state_->cairo.get()); }

Size Canvas::text(Point at, std::string_view text, const TextStyle& style) {
  const auto layout = state_->lay_out(text, style);
  const Rect box = State::extent(layout.get());
  cairo_t* cairo = state_->cairo.get();
  cairo_save(cairo);
  cairo_translate(cairo, at.x, at.y);
  if (style.upward) cairo_rotate(cairo, -std::numbers::pi / 2);
  cairo_move_to(cairo, -box.x - box.width * static_cast<int>(style.align) / 2, style.middle ? -box.height / 2 : 0);
  state_->use(style.colour);
  pango_cairo_show_layout(cairo, layout.get());
  cairo_new_path(cairo);
  cairo_restore(cairo);
  return {box.width, box.height};
}

Size Canvas::measure(std::string_view text, const TextStyle& style) const {
  const Rect box = State::extent(state_->lay_out(text, style).get());
  return {box.width, box.height};
}

void Canvas::new_page(std::optional<Size> page) {
  if (state_->format != Format::pdf) throw std::logic_error("only a PDF has more than one page");
  cairo_show_page(state_->cairo.get());
  state_->page = page.value_or(state_->page);
  cairo_pdf_surface_set_size(state_->surface.get(), state_->page.width, state_->page.height);
}

std::string Canvas::finish() {
  cairo_surface_t* surface = state_->surface.get();
  check(cairo_status(state_->cairo.get()));
  if (state_->format == Format::png) {
    cairo_surface_flush(surface);
    // A row of 32-bit pixels needs no padding.
    return encode_png(reinterpret_cast<const std::uint32_t*>(cairo_image_surface_get_data(surface)),
                      cairo_image_surface_get_width(surface), cairo_image_surface_get_height(surface));
  }
  cairo_surface_finish(surface);
  check(cairo_surface_status(surface));
  return std::move(state_->bytes);
}

void Canvas::save(const std::string& path) { write_file(path, finish()); }

}  // namespace sunlift::draw
