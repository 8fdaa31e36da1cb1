// A plain table, which is paged if it is long.

import { h } from "../dom.js";
import { isShort, pager } from "./pager.js";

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
  const paging = pager(
    body,
    () => items,
    (item) => row(cells(item)),
  );
  return [element, !isShort(items) && paging.element];
}
