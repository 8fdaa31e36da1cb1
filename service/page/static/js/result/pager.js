// Shows the first rows of a table, and the rest on request or by name.

import { fill, h } from "../dom.js";
import { grouped } from "../format.js";

const FIRST_ROWS = 12;
const MORE_ROWS = 200;

export const isShort = (items) => items.length <= FIRST_ROWS * 1.5;

/**
 * `listed()` gives the items, which have a `name`, and `row` writes one into `body`. Only the rows
 * on show are ever built. `view` keeps the reader's choices, in case the table is made again.
 */
export function pager(body, listed, row, view = {}) {
  view.limit ??= FIRST_ROWS;
  const search = h("input", {
    type: "search",
    placeholder: "Find a name",
    "aria-label": "Find a name",
    value: view.wanted ?? "",
    oninput: show,
  });
  const tally = h("span.quiet", { role: "status" });
  const more = h("button", { type: "button", onclick: showMore }, "Show more");
  function show() {
    view.wanted = search.value;
    const wanted = search.value.toLowerCase();
    const found = listed().filter((item) => item.name.toLowerCase().includes(wanted));
    const shown = isShort(found) ? found : found.slice(0, view.limit);
    fill(body, shown.map(row));
    tally.textContent = `${grouped(shown.length)} of ${grouped(found.length)}`;
    more.hidden = shown.length === found.length;
  }
  function showMore() {
    view.limit += MORE_ROWS;
    show();
    if (more.hidden) search.focus();
  }
  show();
  return { element: h("div.actions.paging", search, tally, more), show };
}
