// A table that shows its first rows, and the rest on request or by name.

import { fill, h } from "../dom.js";
import { grouped } from "../format.js";

const FIRST_ROWS = 12;
const MORE_ROWS = 200;

/**
 * `items` have a `name`, and `cells` writes one of them. A heading that starts with ">" is of a
 * column of numbers. `total` is the cells of a last row, which is always on show.
 */
export function table(headings, items, cells, total = null) {
  const kinds = headings.map((heading) => (heading.startsWith(">") ? ".numeric" : ""));
  const row = (contents) =>
    h(
      "tr",
      contents.map((content, at) =>
        at ? h(`td${kinds[at]}`, content) : h("th", { scope: "row" }, content),
      ),
    );
  const head = headings.map((heading, at) =>
    h(`th${kinds[at]}`, { scope: "col" }, heading.replace(">", "")),
  );
  const body = h("tbody");
  const element = h(
    "div.scroller",
    h("table", h("thead", h("tr", head)), body, total && h("tfoot", row(total))),
  );
  if (items.length <= FIRST_ROWS * 1.5) {
    fill(
      body,
      items.map((item) => row(cells(item))),
    );
    return element;
  }

  let limit = FIRST_ROWS;
  const search = h("input", {
    type: "search",
    placeholder: "Find a name",
    "aria-label": "Find a name",
    oninput: show,
  });
  const tally = h("span.quiet", { role: "status" });
  const more = h("button", { type: "button", onclick: showMore }, "Show more");
  function show() {
    const wanted = search.value.toLowerCase();
    const found = items.filter((item) => item.name.toLowerCase().includes(wanted));
    fill(
      body,
      found.slice(0, limit).map((item) => row(cells(item))),
    );
    tally.textContent = `${grouped(Math.min(limit, found.length))} of ${grouped(found.length)}`;
    more.hidden = limit >= found.length;
  }
  function showMore() {
    limit += MORE_ROWS;
    show();
    if (more.hidden) search.focus();
  }
  show();
  return [element, h("div.actions.paging", search, tally, more)];
}
