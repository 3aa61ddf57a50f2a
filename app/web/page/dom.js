// Building elements. Strings become text nodes and never markup, so that users' text stays text.
import { label } from "./words.js";

export const byId = (id) => document.getElementById(id);

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (name.startsWith("--") || name === "background") node.style.setProperty(name, value);
    else if (value !== false) node.setAttribute(name, value);
  }
  node.append(...children.flat().filter((child) => child != null && child !== false));
  return node;
}

export const el = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** Replaces what is in `parent`, and keeps the keyboard's place there. */
export function refill(parent, ...children) {
  const focused = parent.contains(document.activeElement) && document.activeElement.id;
  parent.replaceChildren(...children.flat().filter(Boolean));
  if (focused) byId(focused)?.focus();
}

export const tiles = (pairs) =>
  pairs.map(([key, value]) => el("div", {}, el("dt", {}, label(key)), el("dd", {}, value)));

export const key = (colour, text) => el("span", { class: "key", "--key": colour }, text);

export const row = ([first, ...rest], attributes = {}) =>
  el("tr", attributes, el("th", { scope: "row" }, first), rest.map((cell) => el("td", {}, cell)));

export const table = (titles, rows) => el(
  "table", {}, el("thead", {}, el("tr", {}, titles.map((title) => el("th", {scope: "col"}, title)))),
  el("tbody", {}, rows));

/** The engine's own words, which are in English. The page's header already says if the weather is a sample. */
export function showRemarks(parent, warnings, notes) {
  const open = Boolean(parent.querySelector("details")?.open);
  refill(
    parent,
    warnings.filter((text) => !text.includes("sample data"))
      .map((text) => el("p", { class: "warning", lang: "en" }, text)),
    el(
      "details", { open }, el("summary", {}, label("notes")),
      notes.map((text) => el("p", { class: "note", lang: "en" }, text))),
  );
}
