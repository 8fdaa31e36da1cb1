// A table of figures that can be sorted and filtered, with decimals that open to exact values.

import { h } from "../dom.js";
import { Fraction } from "../fraction.js";
import { figure, name } from "./notation.js";
import { isShort, pager } from "./pager.js";

// The digits that a float can hold on either side of a division.
const SHORT_TEXT = 300;
const collator = new Intl.Collator("en", { numeric: true });

/**
 * `lines` are the service's, with numbers as exact text. A column has a `title` and a `field`, and
 * perhaps the number that its absence stands for. A filter has a `title` and a test, `keeps`.
 * `view` keeps the reader's choices. `editors` write the cells of the fields that can be changed.
 */
export function sheet(lines, { heading, columns, filters }, view, editors = {}) {
  const shown = columns.filter(
    ({ field }) => editors[field] || lines.some((line) => field in line),
  );
  const content = (line, column) =>
    editors[column.field]?.(line) ?? cell(line[column.field], column, view.Exact);
  const body = h("tbody");
  const row = (line) =>
    h(
      "tr",
      h("th", { scope: "row" }, name(line.name)),
      shown.map((column) => h("td.numeric", content(line, column))),
    );
  let sorted = inOrder(lines, view.sort);
  const listed = () => {
    const active = filters.filter(({ title }) => view[title]);
    return sorted.filter((line) => active.every(({ keeps }) => keeps(line)));
  };
  const paging = pager(body, listed, row, view);

  const headers = [{ title: heading, field: "name" }, ...shown].map((column) => {
    const onclick = () => {
      view.sort = nextSort(view.sort, column);
      sorted = inOrder(lines, view.sort);
      markSort();
      paging.show();
    };
    const tag = column.field === "name" ? "th" : "th.numeric";
    const button = h("button.sort", { type: "button", onclick }, column.title);
    return { column, element: h(tag, { scope: "col" }, button) };
  });
  function markSort() {
    for (const { column, element } of headers)
      element.ariaSort = view.sort?.field === column.field ? view.sort.direction : null;
  }
  markSort();

  const toggle = (title) => {
    const onchange = ({ target }) => {
      view[title] = target.checked;
      paging.show();
    };
    const box = h("input", { type: "checkbox", checked: Boolean(view[title]), onchange });
    return h("label.check", box, title);
  };
  const titles = [...filters.map(({ title }) => title), "Exact"];
  const head = h(
    "thead",
    h(
      "tr",
      headers.map(({ element }) => element),
    ),
  );
  return [
    "value" in (lines[0] ?? {}) && h("div.toggles", titles.map(toggle)),
    h("div.scroller.sheet", { tabindex: 0 }, h("table", head, body)),
    !isShort(lines) && paging.element,
  ];
}

function cell(content, { absent }, inFull) {
  const number = (text, endless) =>
    text ? figure(Fraction.parse(text), inFull) : endless && h("span.quiet", endless);
  if (Array.isArray(content))
    return [number(content[0], "−∞"), h("span.quiet", " to "), number(content[1], "∞")];
  return number(content, absent && (absent < 0 ? "−∞" : "∞"));
}

/** A third click on a column brings back the model's own order. */
function nextSort(sort, column) {
  if (sort?.field !== column.field) return { ...column, direction: "ascending" };
  return sort.direction === "ascending" ? { ...column, direction: "descending" } : null;
}

function inOrder(lines, sort) {
  if (!sort) return lines;
  const sign = sort.direction === "ascending" ? 1 : -1;
  if (sort.field === "name")
    return lines.toSorted((a, b) => sign * collator.compare(a.name, b.name));
  return lines
    .map((line) => ({ line, key: keyOf(line[sort.field], sort) }))
    .sort((a, b) => sign * ((a.key > b.key) - (a.key < b.key)))
    .map(({ line }) => line);
}

/** Ranges go by their width, so that the most delicate come first. */
function keyOf(content, { absent = Infinity }) {
  if (Array.isArray(content))
    return approximately(content[1], Infinity) - approximately(content[0], -Infinity);
  return approximately(content, absent);
}

/** From leading digits and lengths, since reading every long number in full is slow. */
function approximately(text, otherwise) {
  if (!text) return otherwise;
  const [top, bottom = "1"] = text.split("/");
  if (text.length <= SHORT_TEXT) return top / bottom;
  const excess = (digits) => Math.max(digits.length - 20, 0);
  return (top.slice(0, 20) / bottom.slice(0, 20)) * 10 ** (excess(top) - excess(bottom));
}
