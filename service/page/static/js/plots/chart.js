// A line chart of some fields of the log against another.

import { drawnToWidth, fill, h, svg } from "../dom.js";
import { float, grouped } from "../format.js";
import { ticks } from "./ticks.js";

const HEIGHT = 170;
const MARGIN = { top: 8, right: 14, bottom: 24 };

export class Chart {
  #entries = [];
  #marked = null;
  #plot = null;

  /**
   * `along` is the field on the horizontal axis. Each of `series` has a `field` and a `name`, and
   * perhaps a `scale`. `settles` is for values that converge from far away. `onPick` gets a click.
   */
  constructor({ title, along, series, settles = false, onPick = () => {} }) {
    Object.assign(this, { along, series, settles });
    this.legend = h("ul.legend");
    this.picture = svg("svg.chart", {
      role: "img",
      "aria-label": `${title} against ${along}`,
      height: HEIGHT,
      onpointermove: (event) => this.#point(this.#nearest(event)),
      onpointerleave: () => this.#point(this.#marked),
      onclick: (event) => onPick(this.#nearest(event)),
    });
    this.element = h(
      "figure",
      { hidden: true },
      h("figcaption", h("h3", title), this.legend),
      this.picture,
    );
    this.redraw = drawnToWidth(this.element, (width) => this.#draw(width));
  }

  update(entries) {
    this.#entries = entries.filter((entry) =>
      this.series.some((line) => valueOf(line, entry) !== null),
    );
    this.element.hidden = this.#entries.length < 2;
    this.redraw();
  }

  mark(entry) {
    this.#marked = entry;
    this.#point(entry);
  }

  get #leastStep() {
    return this.along === "seconds" ? 0.001 : 1;
  }

  #draw(width) {
    const entries = this.#entries;
    const values = entries
      .flatMap((entry) => this.series.map((line) => valueOf(line, entry)))
      .filter((value) => value !== null);
    const [low, high] = span(this.settles ? withoutFarOut(values) : values);
    const rows = ticks(low, high, 4);
    const left = 12 + 6.6 * Math.max(...rows.map(({ label }) => label.length), 2);
    const [right, bottom] = [width - MARGIN.right, HEIGHT - MARGIN.bottom];
    const end = Math.max(entries.at(-1)[this.along], this.#leastStep);
    const x = (value) => left + (value / end) * (right - left);
    // Clamped far outside the frame, where a steep line is still steep.
    const y = (value) =>
      Math.max(
        -1e4,
        Math.min(1e4, bottom - ((value - low) / (high - low)) * (bottom - MARGIN.top)),
      );
    const cursor = svg("path.cursor");
    const lines = this.series.map((line) =>
      svg(`path.line.${line.field}`, { d: this.#path(line, x, y) }),
    );
    const phases = entries.filter((entry, at) => at && entry.phase !== entries[at - 1].phase);
    const columns = ticks(0, end, width / 90, this.#leastStep).filter(
      ({ value }) => value && x(value) > left + 75,
    );
    fill(
      this.picture,
      svg("path.grid", { d: rows.map(({ value }) => `M${left} ${y(value)}H${right}`).join("") }),
      svg("path.phase", {
        d: phases.map((entry) => `M${x(entry[this.along])} ${MARGIN.top}V${bottom}`).join(""),
      }),
      svg("path.baseline", { d: `M${left} ${bottom}H${right}` }),
      rows.map(({ value, label }) => svg("text.end", { x: left - 8, y: y(value) + 4 }, label)),
      svg("text", { x: left, y: HEIGHT - 6 }, this.along),
      columns.map(({ value }) =>
        svg("text.middle", { x: x(value), y: HEIGHT - 6 }, shortCount(value)),
      ),
      // A nested picture clips what leaves it.
      svg("svg", { height: bottom }, lines),
      cursor,
    );
    this.#plot = { x, bottom, cursor };
    this.#point(this.#marked);
  }

  /** The line breaks where a value is missing or a new phase starts. */
  #path(line, x, y) {
    const steps = this.#entries.map((entry, at) => {
      const [before, value] = [this.#entries[at - 1], valueOf(line, entry)];
      const continues = before?.phase === entry.phase && valueOf(line, before) !== null;
      if (value === null) return "";
      const [across, up] = [x(entry[this.along]).toFixed(1), y(value).toFixed(1)];
      if (!continues) return `M${across} ${up}h0`;
      // Over time, a value holds until the next is found.
      return this.along === "seconds" ? `H${across}V${up}` : `L${across} ${up}`;
    });
    return steps.join("");
  }

  #nearest(event) {
    const at = event.clientX - this.picture.getBoundingClientRect().left;
    const distance = (entry) => Math.abs(this.#plot.x(entry[this.along]) - at);
    return this.#entries.reduce((best, entry) => (distance(entry) < distance(best) ? entry : best));
  }

  /** The legend gives the values at the cursor, or without one the newest. */
  #point(entry) {
    if (!this.#plot || this.element.hidden) return;
    const { x, bottom, cursor } = this.#plot;
    cursor.setAttribute("d", entry ? `M${x(entry[this.along])} ${MARGIN.top}V${bottom}` : "");
    const drawn = this.series.filter((line) =>
      this.#entries.some((each) => valueOf(line, each) !== null),
    );
    const keys = drawn.map((line) => {
      const value = valueOf(line, entry ?? this.#entries.at(-1));
      return h(
        `li.key-${line.field}`,
        line.name,
        " ",
        h("span.number", value === null ? "–" : float(value, 6)),
      );
    });
    fill(this.legend, keys);
  }
}

function valueOf({ field, scale = 1 }, entry) {
  return Number.isFinite(entry[field]) ? entry[field] * scale : null;
}

function span(values) {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const isFlat = high - low <= 1e-6 * Math.abs(high);
  const padding = (isFlat ? Math.abs(high) : high - low) * 0.08 || 1;
  return [low - padding, high + padding];
}

/** The first bounds can be many powers of ten away, and would flatten the rest to a line. */
function withoutFarOut(values) {
  const last = values.at(-1);
  const distances = values.map((value) => Math.abs(value - last)).sort((a, b) => a - b);
  const furthest = Math.max(2 * Math.abs(last), 4 * distances[distances.length >> 1], 10);
  return values.filter((value) => Math.abs(value - last) <= furthest);
}

const shortCount = (value) =>
  value < 1e4 ? grouped(value) : value.toLocaleString("en", { notation: "compact" });
