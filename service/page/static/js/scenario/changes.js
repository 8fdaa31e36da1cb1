// A draft as the service takes it. Numbers go as typed, so none is rounded here.

import { ApiError } from "../api.js";
import { changedFields } from "./draft.js";

const COEFFICIENT = /^((?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?(?:\/\d+)?)\s*[*×]?\s*/;

/** `variables` is the set of their names. Throws an `ApiError` for a row that cannot be read. */
export function changesOf(draft, variables) {
  const edited = (...fields) =>
    [...draft.variables].filter(([, edit]) =>
      changedFields(edit).some((field) => fields.includes(field)),
    );
  const byName = (edits, write) =>
    edits.length ? Object.fromEntries(edits.map(([name, edit]) => [name, write(edit)])) : undefined;
  const kept = [...draft.rows].filter(([name]) => !draft.removed.has(name));
  return {
    b: byName(kept, sidesOf),
    c: byName(edited("cost"), ({ now }) => now.cost.trim() || "0"),
    bounds: byName(edited("lower", "upper"), ({ now }) => pairOf(now)),
    remove: draft.removed.size ? [...draft.removed] : undefined,
    add: draft.added.length ? added(draft.added, variables) : undefined,
  };
}

const pairOf = ({ lower, upper }) => [lower.trim() || null, upper.trim() || null];

/** A row that keeps its one side gets one number, and so stays strict if it was. */
function sidesOf({ were, now }) {
  const [low, high] = pairOf(now);
  if (!were.lower && !low) return high ?? "inf";
  if (!were.upper && !high) return low ?? "-inf";
  return low && low === high && were.lower === were.upper ? low : [low, high];
}

function added(rows, variables) {
  const read = (row, i) => termsOf(row.terms, variables, `/changes/add/A/${i}`);
  return {
    rows: rows.map((row) => row.name.trim()),
    A: rows.map(read),
    relations: rows.map((row) => row.relation),
    b: rows.map((row) => row.side.trim()),
  };
}

/** From "x + 2 y". What is no known name is passed on as one, for the service to refuse. */
function termsOf(text, variables, pointer) {
  const refusal = (message, fix) => new ApiError(422, [{ message, fix, pointer }]);
  const terms = new Map();
  let rest = text.trim();
  do {
    const isNegative = /^[-−]/.test(rest);
    rest = rest.replace(/^[-+−]\s*/, "");
    const [written, size] = (!knownName(rest, variables) && COEFFICIENT.exec(rest)) || ["", "1"];
    rest = rest.slice(written.length);
    const name = knownName(rest, variables) ?? rest.split(/[-+−]/)[0].trim();
    if (!name)
      throw refusal("A term has no variable.", "Write a sum such as `2 x + y`, with no constant.");
    if (terms.has(name)) throw refusal(`“${name}” is there twice.`, "Add up its coefficients.");
    terms.set(name, isNegative ? `-${size}` : size);
    rest = rest.slice(name.length).trimStart();
  } while (rest);
  return Object.fromEntries(terms);
}

/** The longest that `text` starts with, up to a sign or its end: a name may hold signs too. */
function knownName(text, variables) {
  const ends = [...text.matchAll(/[-+−]|$/g)].map(({ index }) => text.slice(0, index).trimEnd());
  return ends.findLast((name) => variables.has(name));
}
