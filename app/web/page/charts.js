// Charts of twelve months.
import { el, key, svg } from "./dom.js";
import { monthNames, number } from "./words.js";

/** The least round number that is at least `value`, and whose half is round too. */
export function roundUp(value) {
  if (!(value > 0)) return 1;
  const power = 10 ** Math.floor(Math.log10(value));
  return power * [1, 1.2, 1.6, 2, 3, 4, 5, 6, 8, 10].find((step) => power * step >= value * (1 - 1e-9));
}

/** Each series is {name, values, colour, line}. Those that are not lines are bars. */
export function monthlyChart(title, series) {
  const [width, left, top, bottom] = [356, 36, 8, 72];
  const all = series.flatMap(({ values }) => values);
  const high = roundUp(Math.max(...all));
  const low = Math.min(...all) < 0 ? -roundUp(-Math.min(...all)) : 0;
  const step = (width - left) / 12;
  const x = (month) => left + (month + 0.5) * step;
  const y = (value) => bottom - ((value - low) / (high - low)) * (bottom - top);
  const months = monthNames();

  const axis = [low, low < 0 ? 0 : high / 2, high].flatMap((value) => [
    svg("line", { x1: left, x2: width, y1: y(value), y2: y(value) }),
    svg("text", { x: left - 4, y: y(value) + 3, "text-anchor": "end" }, number(value, 1)),
  ]);
  const marks = series.flatMap(({ values, colour, line }) =>
    line
      ? svg("polyline", { points: values.map((value, month) => `${x(month)},${y(value)}`).join(" "), stroke: colour })
      : values.map((value, month) =>
          svg(
            "rect",
            { x: x(month) - 9, y: y(value), width: 18, height: y(0) - y(value), rx: 2, fill: colour },
            svg("title", {}, `${months[month]}: ${number(value)}`),
          ),
        ),
  );
  const spoken = series.map(
    ({ name, values }) => `${name}: ${values.map((value, i) => `${months[i]} ${number(value)}`).join(", ")}`);
  return el(
    "figure",
    { class: "chart" },
    el("figcaption", {}, el("h3", {}, title), series.length > 1 && series.map(({ name, colour }) => key(colour, name))),
    svg(
      "svg",
      { viewBox: `0 0 ${width} ${bottom + 18}`, role: "img", "aria-label": spoken.join(". ") },
      axis,
      marks,
      months.map((name, month) => svg("text", { x: x(month), y: bottom + 13, "text-anchor": "middle" }, name)),
    ),
  );
}
