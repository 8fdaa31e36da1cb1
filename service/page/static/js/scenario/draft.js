// The changes that a planner has typed for one job. They outlast reloads and other jobs.

import { lastingStorage, tabStorage } from "../storage.js";

const PREFIX = "ellipsolve.scenario.";

/**
 * `rows` and `variables` hold, by name, the texts of a line's fields as they `were` and as they are
 * `now`. `added` holds the texts of new rows.
 */
export class Draft {
  #key;
  // Whether the browser took the last change.
  isStored = true;

  constructor(jobId) {
    this.#key = PREFIX + jobId;
    const kept = JSON.parse(lastingStorage.getItem(this.#key) ?? tabStorage.getItem(this.#key));
    this.rows = new Map(kept?.rows);
    this.variables = new Map(kept?.variables);
    this.removed = new Set(kept?.removed);
    this.added = kept?.added ?? [];
    this.label = kept?.label ?? "";
  }

  get isEmpty() {
    return !(this.rows.size + this.variables.size + this.removed.size + this.added.length);
  }

  /** `kind` is "rows" or "variables". */
  set(kind, name, were, texts) {
    const now = { ...were, ...this[kind].get(name)?.now, ...texts };
    if (changedFields({ were, now }).length) this[kind].set(name, { were, now });
    else this[kind].delete(name);
  }

  /** Once it is solved the service has it, so only this tab keeps it, for the next try. */
  save({ isSolved = false } = {}) {
    const [kept, dropped] = isSolved ? [tabStorage, lastingStorage] : [lastingStorage, tabStorage];
    dropped.removeItem(this.#key);
    if (this.isEmpty && !this.label) return kept.removeItem(this.#key);
    const [rows, variables, removed] = [[...this.rows], [...this.variables], [...this.removed]];
    const fields = { rows, variables, removed, added: this.added, label: this.label };
    this.isStored = kept.setItem(this.#key, JSON.stringify(fields));
  }
}

export function changedFields({ were, now }) {
  return Object.keys(were).filter((field) => now[field].trim() !== were[field]);
}
