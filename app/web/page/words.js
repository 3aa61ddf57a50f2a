// Labels and numbers in the chosen language.
import { labels } from "./labels.js";

const languages = ["en", "ne", "hi"];
const months = [
  "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec",
  "जन फेब मार्च अप्रि मे जुन जुला अग सेप अक्टो नोभे डिसे",
  "जन फ़र मार्च अप्रै मई जून जुला अग सित अक्टू नव दिस",
];
let language = 0;

export const label = (key, fallback = key) => (Object.hasOwn(labels, key) ? labels[key][language] : fallback);
/** One of a list of names that the server gives in the order of the languages. */
export const inLanguage = (names) => names[language];
export const monthNames = () => months[language].split(" ");

export function setLanguage(code) {
  language = Math.max(0, languages.indexOf(code));
  document.documentElement.lang = languages[language];
  for (const node of document.querySelectorAll("[data-label]")) node.textContent = label(node.dataset.label);
  for (const node of document.querySelectorAll("[data-aria]"))
    node.setAttribute("aria-label", label(node.dataset.aria));
  document.getElementById("translated").hidden = language === 0;
}

const formats = [0, 1, 2].map((digits) => new Intl.NumberFormat("en-IN", { maximumFractionDigits: digits }));

/** Grouped in lakhs. */
export const number = (value, digits = 0) => (value == null ? "–" : formats[digits].format(value));

/** To about three figures. */
export const rough = (value) => number(value, value < 10 ? 2 : value < 100 ? 1 : 0);

/** The unit in which amounts of up to `largest` read best. */
export function bigUnit(largest) {
  if (largest >= 1e7) return { size: 1e7, name: label("crore") };
  return largest >= 1e5 ? { size: 1e5, name: label("lakh") } : { size: 1, name: "" };
}

export function brief(value) {
  const unit = bigUnit(value);
  return `${rough(value / unit.size)} ${unit.name}`.trim();
}
