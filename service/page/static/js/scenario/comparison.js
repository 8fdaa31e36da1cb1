// A scenario beside its base: what was changed, and what that does to the answer.

import { ApiError, jobPath, requestPatiently } from "../api.js";
import { fill, h } from "../dom.js";
import { count, withMinus } from "../format.js";
import { Fraction } from "../fraction.js";
import { badge, titleOf } from "../job/state.js";
import { figure, name } from "../result/notation.js";
import { table } from "../result/table.js";
import { writtenTexts } from "./cells.js";

const TITLE = "Against the base";
const GONE = "The base has been deleted or has expired, so there is no answer to compare with.";
const RELATIONS = { "<=": "≤", ">=": "≥" };

/** `update` takes the scenario each time that it moves on. `problem` is null if it is large. */
export function comparisonCard(scenario, problem, signal) {
  const content = h("div.halves", h("p.quiet", "Loading…"));
  const element = h("section.card.result", { "aria-label": TITLE }, h("h2", TITLE), content);
  const ifThere = (path) =>
    requestPatiently(path, signal).catch((error) => {
      if (!(error instanceof ApiError || signal.aborted)) throw error;
    });
  const fetched = Promise.all([
    ifThere(jobPath(scenario.base)),
    problem && ifThere(`${jobPath(scenario.base)}/solution.json`),
    ifThere(`${jobPath(scenario.id)}/changes`),
  ]);
  element.ariaBusy = "true";
  async function update(job) {
    const [base, tables, changes] = await fetched;
    const answers = base ? answersOf(base, job, problem) : h("p.quiet", GONE);
    fill(content, h("div", changesTable(changes ?? {}, tables), link(base)), h("div", answers));
    element.ariaBusy = "false";
  }
  return { element, update };
}

function link(base) {
  if (!base) return null;
  return h("p.small", "Base: ", h("a", { href: `#job=${base.id}` }, h("bdi", titleOf(base))));
}

function answersOf(base, job, problem) {
  const [before, after] = [base.result, job.result ?? {}];
  const moved = Object.entries(before.x && after.x ? after.x : {})
    .map(([variable, now]) => ({ name: variable, was: before.x[variable], now }))
    .filter(({ was, now }) => was !== now);
  const cells = (was, now) => {
    const [old, fresh] = [was, now].map((text) => text && Fraction.parse(text));
    return [old && figure(old), fresh && figure(fresh), old && fresh && difference(old, fresh)];
  };
  const items = [
    { name: "", cells: () => ["Verdict", badge(base), badge(job), ""] },
    (before.objective || after.objective) && {
      name: "",
      cells: () => [h("strong", "Objective"), ...cells(before.objective, after.objective)],
    },
    ...moved.map((item) => ({
      ...item,
      cells: () => [name(item.name), ...cells(item.was, item.now)],
    })),
  ];
  const headings = ["Answer", ">Base", ">Scenario", ">Difference"];
  return [
    table(headings, items.filter(Boolean), (item) => item.cells()),
    before.x && after.x && h("p.small", outcome(before, after, problem), moves(moved, job)),
  ];
}

function difference(before, after) {
  const change = after.minus(before).reduced();
  return [change.sign > 0 && "+", figure(change)];
}

/** Only two optima say which problem is the better. */
function outcome(before, after, problem) {
  if (before.verdict !== "optimal" || after.verdict !== "optimal" || !problem) return "";
  const { sign } = Fraction.parse(after.objective).minus(Fraction.parse(before.objective));
  if (!sign) return "The optimum stays the same. ";
  return `The optimum is ${sign > 0 === problem.maximize ? "better" : "worse"}. `;
}

function moves(moved, { size }) {
  if (!moved.length) return "No variable moves.";
  return `${count(moved.length, "variable")} of ${size.variables.toLocaleString("en")} moved.`;
}

/** `tables` are the base's, if they are at hand. The numbers in `changes` are as they were sent. */
function changesTable({ b, c, bounds, add, remove }, tables) {
  const shown = (given) =>
    Array.isArray(given)
      ? `${shown(given[0] ?? "-∞")} to ${shown(given[1] ?? "∞")}`
      : withMinus(`${given}`);
  const written = (kind, name) => {
    const line = tables?.[kind].find((each) => each.name === name);
    return line && writtenTexts(kind, line, tables.moves);
  };
  const pair = ({ lower, upper }) => [lower || null, upper || null];
  const side = (texts, given) => (Array.isArray(given) ? pair(texts) : texts.lower || texts.upper);
  const named = (given, kind, what, was) => {
    if (Array.isArray(given)) return [{ name: "", cells: () => [`All ${kind}`, what, "", "new"] }];
    return Object.entries(given ?? {}).map(([key, value]) => {
      const cells = (texts = written(kind, key)) => [
        name(key),
        what,
        texts && shown(was(texts, value)),
        shown(value),
      ];
      return { name: key, cells };
    });
  };
  const whole = (key, words) => ({
    name: key ?? "",
    cells: () => [key ? name(key) : "A row", ...words],
  });
  const items = [
    ...named(b, "rows", "side", side),
    ...named(c, "variables", "cost", (texts) => texts.cost || "0"),
    ...named(bounds, "variables", "bounds", pair),
    ...(remove ?? []).map((key) => whole(key, ["row", "", "removed"])),
    ...(add?.b ?? []).map((given, i) => {
      const relation = (Array.isArray(add.relations) ? add.relations[i] : add.relations) ?? "<=";
      const sides = `${RELATIONS[relation] ?? relation} ${shown(given)}`;
      return whole(add.rows?.[i], ["row", "", `added, ${sides}`]);
    }),
  ];
  if (!items.length) return h("p.quiet", "The model is the same as the base’s.");
  return table(["Change", "What", ">Base", ">Scenario"], items, (item) => item.cells());
}
