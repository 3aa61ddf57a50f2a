#include "io/report/figures.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/report/site/words.hpp"

namespace sunlift::report {
namespace {

using draw::Align;
using draw::Canvas;
using draw::Point;
using draw::Rect;

constexpr draw::Colour water{0x2B7BB9};
constexpr draw::Colour pale_water{0xDCECF8};
constexpr draw::Pen wire{{0xC2571A}, 1.2};
constexpr draw::Pen pipe{water, 3};
constexpr draw::Pen outline{draw::ink, 0.8};
constexpr double stage_height = 118;

struct StageLabels {
  std::string array;
  std::string inverter;
  std::string cable;
  std::string pump;
  std::string source;
  std::string pipe;
  std::string destination;
};

void caption(Canvas& canvas, Point at, std::string_view text, double width = 92) {
  canvas.text(at, text, {.size = 8, .align = Align::centre, .width = width});
}

void draw_earth(Canvas& canvas, Point from) {
  canvas.line(from, {from.x, from.y + 9}, outline);
  for (int bar = 0; bar < 3; ++bar) {
    const double y = from.y + 9 + bar * 2.5;
    canvas.line({from.x - 6 + bar * 2, y}, {from.x + 6 - bar * 2, y}, outline);
  }
}

void draw_array(Canvas& canvas, const Rect& box) {
  canvas.fill(box, {0x1F3A5F});
  for (int i = 1; i < 4; ++i) {
    const double x = box.x + box.width * i / 4;
    canvas.line({x, box.y}, {x, box.bottom()}, {draw::white});
  }
  canvas.line({box.x, box.y + box.height / 2}, {box.right(), box.y + box.height / 2}, {draw::white});
  draw_earth(canvas, {box.x + 8, box.bottom()});
}

void draw_box(Canvas& canvas, const Rect& box, std::string_view text) {
  canvas.fill(box, draw::white);
  canvas.stroke(box, outline);
  canvas.text({box.x + box.width / 2, box.y + box.height / 2}, text,
              {.size = 7, .align = Align::centre, .middle = true});
}

void draw_basin(Canvas& canvas, const Rect& box) {
  canvas.fill(Rect{box.x, box.y + 8, box.width, box.height - 8}, pale_water);
  const std::array<Point, 4> walls{
      {{box.x, box.y}, {box.x, box.bottom()}, {box.right(), box.bottom()}, {box.right(), box.y}}};
  canvas.line(walls, outline);
}

// Power runs from the left to the pump, and water from the pump to the right.
void draw_stage(Canvas& canvas, Point at, const StageLabels& labels, std::string_view conversion) {
  const double x = at.x;
  const double y = at.y + 36;
  canvas.line({x + 60, y}, {x + 320, y}, wire);
  draw_array(canvas, {x + 8, y - 18, 60, 36});
  draw_box(canvas, {x + 84, y - 13, 34, 26}, "MCB\nSPD");
  draw_box(canvas, {x + 136, y - 18, 56, 36}, conversion);
  draw_earth(canvas, {x + 144, y + 18});
  draw_box(canvas, {x + 208, y - 9, 28, 18}, "SPD");
  caption(canvas, {x + 38, y + 38}, labels.array, 76);
  caption(canvas, {x + 164, y + 38}, labels.inverter);
  caption(canvas, {x + 264, y - 26}, labels.cable, 56);

  draw_basin(canvas, {x + 296, y + 4, 60, 30});
  canvas.line({x + 320, y}, {x + 320, y + 14}, wire);
  const std::array<Point, 6> main{{{x + 326, y + 22},
                                   {x + 346, y + 22},
                                   {x + 346, y - 2},
                                   {x + 420, y - 26},
                                   {x + 466, y - 26},
                                   {x + 466, y - 12}}};
  draw_basin(canvas, {x + 446, y - 18, 56, 30});
  canvas.line(main, pipe);
  canvas.dot({x + 320, y + 22}, 9, accent);
  canvas.fill(draw::Shape{{{x + 316, y + 17}, {x + 326, y + 22}, {x + 316, y + 27}}}, draw::white);
  caption(canvas, {x + 326, y + 38}, labels.pump + "\n" + labels.source, 150);
  caption(canvas, {x + 402, y - 6}, labels.pipe, 70);
  caption(canvas, {x + 474, y + 16}, labels.destination, 72);
}

}  // namespace

Figure monthly_demand_figure(const Demand& demand) {
  constexpr double tallest = 52;
  return {"Gross water needed in each month, in cubic metres", tallest + 30, [demand](Canvas& canvas, Point at) {
            const double most = std::max(std::ranges::max(demand.gross_litres), 1.0);
            const double step = body_width / 12;
            const double base = at.y + tallest + 13;
            for (int month = 0; month < 12; ++month) {
              const double litres = demand.gross_litres[month];
              const double height = litres / most * tallest;
              const double centre = at.x + (month + 0.5) * step;
              canvas.fill(Rect{centre - 14, base - height, 28, height},
                          month + 1 == demand.peak_month ? accent : draw::Colour{0x9CCBCB});
              canvas.text({centre, base - height - 12}, in_lakhs(litres / 1000), {.size = 7.5, .align = Align::centre});
              canvas.text({centre, base + 2}, month_names[month],
                          {.size = 8, .colour = draw::muted, .align = Align::centre});
            }
            canvas.line({at.x, base}, {at.x + body_width, base}, {draw::faint});
          }};
}

Figure system_figure(const Answer& answer) {
  const Site& site = answer.input.site;
  const Design& design = answer.sizing.baseline;
  const int stages = design.pump.stages;
  const bool has_bill = answer.input.tables().costing == SizingTables::Costing::bill;
  const bool is_dc = site.motor == Motor::dc && !has_bill;
  const double hp = design.pump.hp / stages;
  const auto is_reservoir = [&](const BillItem& item) {
    return item.id == "distribution_reservoir" && is_billed(item, site);
  };
  const bool ends_in_reservoir =
      site.application == Application::drinking ||
      (has_bill && (!is_direct_well(site) || std::ranges::any_of(answer.input.tables().bill, is_reservoir)));

  std::vector<StageLabels> all(stages);
  for (int stage = 0; stage < stages; ++stage) {
    all[stage] = {
        fmt::format("Solar array\n{:g} kWp", design.pump.pv_wp / stages / 1000),
        has_bill ? fmt::format("Inverter\n{:g} kW", hp) : "Controller",
        is_dc ? "Motor\ncable" : "AC\ncable",
        fmt::format("{:g} HP {} pump", hp, to_string(design.pump.type)),
        stage == 0 ? "Source: " + source_words(site.source.type) : "Source: intermediate tank",
        fmt::format("{:g} mm pipe\n{:.1f} m head", design.duty.head.pipe_mm, design.duty.head.total_m / stages),
        stage + 1 < stages  ? "Intermediate tank"
        : ends_in_reservoir ? "Distribution reservoir"
                            : "Field"};
  }
  return {fmt::format("Single-line diagram of {}: solar array, protection, inverter, pump and pipe",
                      stages == 1 ? "one stage" : "two stages"),
          stage_height * stages, [all, is_dc](Canvas& canvas, Point at) {
            for (size_t stage = 0; stage < all.size(); ++stage) {
              const Point corner{at.x, at.y + stage * stage_height};
              if (all.size() > 1) canvas.text(corner, fmt::format("Stage {}", stage + 1), {.size = 8.5, .bold = true});
              draw_stage(canvas, corner, all[stage], is_dc ? "DC drive" : "DC → AC");
            }
          }};
}

}  // namespace sunlift::report
