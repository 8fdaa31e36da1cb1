// The fields in which a planner changes sides, costs and bounds, within the tables.

import { h } from "../dom.js";
import { Fraction } from "../fraction.js";

export const NOUNS = {
  rows: { lower: "lower side", upper: "upper side" },
  variables: { lower: "lower bound", upper: "upper bound", cost: "cost" },
};
export const BLANKS = { lower: "−∞", upper: "∞", cost: "0" };

/** The texts of a line's fields as the model has them, whatever a tolerance moved. */
export function writtenTexts(kind, line, moves) {
  const texts = Object.entries(NOUNS[kind]).map(([field, noun]) => {
    const move = moves.find(({ name, datum }) => name === line.name && datum === noun);
    const text = move?.written ?? line[field] ?? "";
    return [field, text && (Fraction.parse(text).asWritten ?? text)];
  });
  return Object.fromEntries(texts);
}

/** By field, what writes a line's cell. The fields belong to the form whose id is `form`. */
export function editors(kind, moves, draft, form, onChange) {
  const editor = (field) => (line) => {
    const were = writtenTexts(kind, line, moves);
    const isEquation = kind === "rows" && were.lower === were.upper;
    const oninput = () => {
      // The two sides of an equation move together.
      const fields = isEquation ? ["lower", "upper"] : [field];
      draft.set(kind, line.name, were, Object.fromEntries(fields.map((at) => [at, input.value])));
      for (const at of fields) show(input.closest("tr").querySelector(`[data-field=${at}]`), at);
      onChange();
    };
    const show = (element, at, text = input.value) => {
      if (element.value !== text) element.value = text;
      element.classList.toggle("changed", text.trim() !== were[at]);
      return element;
    };
    const input = h("input.cell", {
      form,
      "aria-label": `${NOUNS[kind][field]} of ${line.name}`,
      "data-field": field,
      placeholder: BLANKS[field],
      autocomplete: "off",
      spellcheck: "false",
      oninput,
    });
    return show(input, field, (draft[kind].get(line.name)?.now ?? were)[field]);
  };
  const remover = ({ name }) => {
    const onchange = ({ target }) => {
      draft.removed[target.checked ? "add" : "delete"](name);
      onChange();
    };
    const checked = draft.removed.has(name);
    const box = { type: "checkbox", "aria-label": `Remove ${name}`, checked, onchange };
    return h("label.check.remover", h("input", box));
  };
  const fields = Object.keys(NOUNS[kind]).map((field) => [field, editor(field)]);
  return { ...Object.fromEntries(fields), remove: remover };
}
