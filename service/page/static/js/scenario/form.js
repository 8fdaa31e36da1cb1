// The card that gathers a planner's changes to a finished job, and solves them as a scenario.

import { ApiError, requestJson } from "../api.js";
import { fill, h, prose } from "../dom.js";
import { withMinus } from "../format.js";
import { name } from "../result/notation.js";
import { BLANKS, editors, NOUNS } from "./cells.js";
import { changesOf } from "./changes.js";
import { changedFields, Draft } from "./draft.js";

const FORM = "scenario-form";
const RELATIONS = { "<=": "≤", ">=": "≥", "=": "=" };
const LONGEST_LABEL = 1000;
const HINT = "Type new sides, costs or bounds in the tables. An empty side or bound is no limit.";
const NOT_STORED = "The browser could not store these changes, so a reload would lose them.";

export class ScenarioForm {
  #list = h("ul.changes");
  #newRows = h("div.new-rows");
  #faults = h("div", { role: "alert" });
  #title = h("h2", { tabindex: -1 }, "What if");

  /** `tables()` resolves to the job's tables, and `redraw` writes them again. */
  constructor(job, { tables, redraw, onSolved }) {
    Object.assign(this, { job, tables, redraw, onSolved, draft: new Draft(job.id) });
    this.isOpen = !this.draft.isEmpty;
    this.label = this.#field(this.draft, "label", { maxlength: LONGEST_LABEL });
    const onsubmit = (event) => {
      event.preventDefault();
      this.#solve();
    };
    const controls = h(
      "div.actions",
      h("button", { type: "button", onclick: () => this.#addRow() }, "Add a row"),
      h("label.field", "Name of the scenario", this.label),
      h("button.primary", "Solve scenario"),
    );
    const parts = [this.#list, this.#newRows, this.#faults, controls];
    this.form = h("form", { id: FORM, onsubmit }, parts);
    this.element = h(
      "section.card.result.scenario",
      { "aria-label": "What if" },
      this.#title,
      h("p.quiet", HINT),
      this.form,
    );
    this.#showNewRows();
    this.#showChanges();
  }

  /** What `sheet` takes to make a table editable. */
  editors(kind, moves) {
    return editors(kind, moves, this.draft, FORM, () => this.#keep());
  }

  #keep() {
    this.draft.save();
    this.#showChanges();
  }

  #field(holder, key, attributes) {
    const oninput = ({ target }) => {
      holder[key] = target.value;
      this.#keep();
    };
    const plain = { autocomplete: "off", spellcheck: "false", autocapitalize: "off" };
    return h("input", { value: holder[key], oninput, ...plain, ...attributes });
  }

  /** Each has a `name`, `words` and a way to `undo` it. */
  get #changes() {
    const { draft } = this;
    const edits = (kind) =>
      [...draft[kind]].flatMap(([name, edit]) => {
        if (kind === "rows" && draft.removed.has(name)) return [];
        const { were, now } = edit;
        const change = (field, noun, undone) => {
          const shown = (texts) => withMinus(texts[field].trim()) || BLANKS[field];
          const undo = () => draft.set(kind, name, were, undone);
          return { name, words: `${noun} ${shown(were)} → ${shown(now)}`, undo };
        };
        if (kind === "rows" && were.lower === were.upper) return change("lower", "side", were);
        return changedFields(edit).map((at) => change(at, NOUNS[kind][at], { [at]: were[at] }));
      });
    const removal = (name) => ({ name, words: "removed", undo: () => draft.removed.delete(name) });
    return [...edits("variables"), ...edits("rows"), ...[...draft.removed].map(removal)];
  }

  #showChanges() {
    const item = (change) => {
      const onclick = () => {
        change.undo();
        this.#keep();
        this.redraw();
        this.#title.focus({ preventScroll: true });
      };
      const undo = {
        type: "button",
        "aria-label": `Undo ${change.name}: ${change.words}`,
        onclick,
      };
      return h(
        "li",
        h("span", name(change.name), " ", change.words),
        h("button.link", undo, "Undo"),
      );
    };
    const changes = this.#changes;
    fill(this.#list, changes.map(item), !this.draft.isStored && h("li.notice", NOT_STORED));
    const added = this.draft.added.map((row) => ({ name: row.name, words: "added" }));
    const [first, ...others] = [...changes, ...added];
    const label = first ? `${first.name} ${first.words}` : "No changes";
    this.label.placeholder = label + (others.length ? `, and ${others.length} more` : "");
  }

  async #addRow() {
    const { rows } = await this.tables().catch(() => ({ rows: [] }));
    const taken = new Set([...rows, ...this.draft.added].map((row) => row.name));
    let number = 1;
    while (taken.has(`new${number}`)) number++;
    this.draft.added.push({ name: `new${number}`, terms: "", relation: "<=", side: "" });
    this.#keep();
    this.#showNewRows();
    this.#newRows.lastChild.querySelector(".terms input").focus();
  }

  #showNewRows() {
    const line = (row, position) => {
      const onchange = ({ target }) => {
        row.relation = target.value;
        this.#keep();
      };
      const onclick = () => {
        this.draft.added.splice(position, 1);
        this.#keep();
        this.#showNewRows();
        this.#title.focus({ preventScroll: true });
      };
      const options = Object.entries(RELATIONS).map(([value, sign]) =>
        h("option", { value, selected: value === row.relation }, sign),
      );
      const required = true;
      return h(
        "div.new-row",
        { role: "group", "aria-label": `New row ${position + 1}` },
        h("label.field", "New row", this.#field(row, "name", { required })),
        h(
          "label.field.terms",
          "Terms",
          this.#field(row, "terms", { required, placeholder: "2 x + y" }),
        ),
        h("select", { "aria-label": "Relation", onchange }, options),
        h("label.field", "Side", this.#field(row, "side", { required })),
        h("button.link", { type: "button", onclick }, "Discard"),
      );
    };
    fill(this.#newRows, this.draft.added.map(line));
  }

  async #solve() {
    if (this.form.ariaBusy === "true") return;
    this.form.ariaBusy = "true";
    fill(this.#faults);
    try {
      const variables = new Set((await this.tables()).variables.map((line) => line.name));
      const label = this.draft.label.trim() || [...this.label.placeholder].slice(0, 200).join("");
      const changes = changesOf(this.draft, variables);
      const body = JSON.stringify({ base: this.job.id, changes, label });
      const job = await requestJson("jobs", { method: "POST", body });
      this.draft.save({ isSolved: true });
      this.onSolved(job);
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      fill(
        this.#faults,
        error.faults.map((fault) => this.#notice(fault)),
      );
      this.#faults.scrollIntoView({ block: "nearest" });
    } finally {
      this.form.ariaBusy = "false";
    }
  }

  #notice({ message, fix, pointer = "" }) {
    const steps = pointer
      .split("/")
      .map((step) => step.replaceAll("~1", "/").replaceAll("~0", "~"));
    const [, , field, key, position] = steps;
    const place = field === "add" ? this.draft.added[position]?.name : key;
    const words = [h("strong", prose(message)), " ", prose(fix)];
    return h("p.notice.bad", place && [name(place), ": "], words);
  }
}
