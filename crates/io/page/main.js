// Sets the page up: its views, the legend, the search, the theme, and the words on what is pointed at.
// A user's text is only ever set as `textContent`, or painted on a canvas.

/** @import {Data} from "./data.js" */
/** @import {Page} from "./view.js" */
import { EDGE, FACE, VERTEX, labelOf, rows, unpacked } from "./data.js";
import { View } from "./view.js";

const HINT = "Drag to move, scroll or pinch to zoom, and point at a vertex, an edge or a face. "
  + "Keys: arrows, + and -, Home; N and P for the next and the previous vertex; / to search; T for the theme.";
const MOST_LISTED = 24;

/** @type {(id: string) => HTMLElement} */
const part = (id) => document.getElementById(id) ?? document.body;
/** @type {(tag: string, textContent: string) => HTMLElement} */
const withText = (tag, textContent) => Object.assign(document.createElement(tag), { textContent });

/**
 * Falls back on the still picture, and says why.
 * @param {unknown} error
 */
function fail(error) {
  document.querySelectorAll("figure").forEach((figure) => figure.remove());
  [part("still").hidden, part("controls").hidden, part("legend").hidden] = [false, true, true];
  part("facts").textContent = `This is the still picture, since ${error instanceof Error ? error.message : "the views could not be shown"}.`;
}

/**
 * The name of an element, and what else is known of it.
 * @param {Data} data
 * @param {Float32Array} ends
 * @param {number} element
 * @returns {[string, string[]]}
 */
function describe(data, ends, element) {
  const [index, kind] = [element >> 2, element % 4];
  const facts = data.columns[kind - 1].filter(({ values }) => values[index]).map(({ name, values }) => `${name}: ${values[index]}`);
  if (kind === EDGE) return [[0, 1].map((end) => labelOf(data, ends[2 * index + end])).join(" – "), ["edge", ...facts]];
  if (kind === FACE) {
    const round = data.faces[index] ?? [];
    const listed = round.slice(0, MOST_LISTED).map((vertex) => labelOf(data, vertex));
    return [listed.join(", ") + (round.length > MOST_LISTED ? ", …" : ""), [`face of length ${round.length}`, ...facts]];
  }
  const degree = ends.reduce((sum, end) => sum + Number(end === index), 0);
  return [labelOf(data, index), ends.length > 0 ? [`vertex of degree ${degree}`, ...facts] : facts];
}

/**
 * The vertices with this label; else with it in another case; else with labels that hold it.
 * @param {Data} data
 * @param {string} text
 * @returns {number[]}
 */
function search(data, text) {
  const [all, lower] = [[...Array(data.count).keys()], text.toLowerCase()];
  /** @type {((label: string) => boolean)[]} */
  const tests = [(label) => label === text, (label) => label.toLowerCase() === lower, (label) => label.toLowerCase().includes(lower)];
  return tests.map((fits) => all.filter((vertex) => fits(labelOf(data, vertex)))).find((found) => found.length > 0) ?? [];
}

/** @param {Page} page */
function showLegend({ data, theme }) {
  part("legend").replaceChildren(...data.legend.map(([shape, colours, text]) => {
    const [row, sample] = [withText("li", text), Object.assign(document.createElement("i"), { className: shape })];
    const stops = colours.map((colour) => `rgb(${data.colours[colour][theme].join()})`);
    if (stops.length > 0) {
      sample.style.background = `linear-gradient(to right, ${[stops[0], ...stops].join()})`;
      row.prepend(sample);
    }
    return row;
  }));
}

async function main() {
  if (typeof DecompressionStream === "undefined") throw new Error("this browser is too old to unpack the views");
  const data = await unpacked(part("data").textContent ?? "");
  if (data.views.length === 0) throw new Error("it has nothing that moves");
  const [root, ends] = [document.documentElement, rows(data.ends, 2)];
  // What was tapped or found stays lit while the pointer is on nothing.
  let kept = 0;
  /** @type {Page} */
  const page = {
    data,
    theme: Number(root.dataset.theme === "dark" || matchMedia("(prefers-color-scheme: dark)").matches),
    lit: 0,
    fail,
    light(element, isKept) {
      kept = isKept ? element : kept;
      if (page.lit === (element || kept) && !isKept) return;
      page.lit = element || kept;
      const [name, facts] = page.lit ? describe(data, ends, page.lit) : ["", []];
      part("facts").replaceChildren(withText("strong", name), page.lit ? ["", ...facts].join(" · ") : HINT);
      views.forEach((view) => view.redraw());
    },
  };
  const views = data.views.map((own) => new View(own, page));
  const setTheme = (/** @type {number} */ theme) => {
    [page.theme, root.dataset.theme] = [theme, theme ? "dark" : "light"];
    showLegend(page);
    views.forEach((view) => view.redraw());
  };
  const show = (/** @type {number} */ vertex) => {
    views.forEach((view) => view.centre(4 * vertex + VERTEX));
    page.light(4 * vertex + VERTEX, true);
  };
  const current = () => (kept % 4 === VERTEX ? kept >> 2 : -1);

  part("controls").addEventListener("submit", (event) => event.preventDefault());
  // A frame in a notebook may not submit a form, so the key itself is heeded.
  part("search").addEventListener("keydown", (event) => {
    const text = event.target instanceof HTMLInputElement ? event.target.value.trim() : "";
    event.stopPropagation();
    if (event.key !== "Enter" || !text) return;
    const found = search(data, text);
    if (found.length > 0) return show(found.find((vertex) => vertex > current()) ?? found[0]);
    page.light(0, true);
    part("facts").textContent = `No label has “${text}” in it.`;
  });
  part("theme").addEventListener("click", () => setTheme(1 - page.theme));
  part("reset").addEventListener("click", () => views.forEach((view) => view.reset()));
  document.addEventListener("keydown", (event) => {
    const key = event.ctrlKey || event.metaKey || event.altKey ? "" : event.key.toLowerCase();
    if (key === "t") setTheme(1 - page.theme);
    else if (key === "/") part("search").focus();
    else if (key === "escape") page.light(0, true);
    else if (key === "n" && data.count > 0) show((current() + 1) % data.count);
    else if (key === "p" && data.count > 0) show((Math.max(current(), 0) + data.count - 1) % data.count);
    else return;
    event.preventDefault();
  });
  part("views").append(...views.map((view) => view.figure));
  [part("still").hidden, part("controls").hidden] = [true, false];
  setTheme(page.theme);
  page.light(0, true);
}

main().catch(fail);
