// One job, kept up to date until it ends.

import { retryButton } from "../advice.js";
import { ApiError, jobPath, requestPatiently } from "../api.js";
import { announce, fill, h, prose } from "../dom.js";
import { capitalized, moment } from "../format.js";
import { askForKey } from "../key-dialog.js";
import { progressCard } from "../plots/progress.js";
import { resultCards } from "../result/cards.js";
import { comparisonCard } from "../scenario/comparison.js";
import { ScenarioForm } from "../scenario/form.js";
import { actions, resubmit } from "./actions.js";
import { follow } from "./follow.js";
import { hasEnded, sizeOf, stateOf, titleOf } from "./state.js";
import { figures, meaning, notes, verdict } from "./summary.js";

const TICK_MILLISECONDS = 200;

export function jobView(id, hooks) {
  const view = new JobView(hooks);
  view.keepCurrent(id).catch((error) => {
    if (hooks.signal.aborted) return;
    if (!(error instanceof ApiError)) throw error;
    fill(view.element, refusal(error));
  });
  return view.element;
}

class JobView {
  #title = h("h1", { tabindex: -1 }, "Loading the job…");
  #facts = h("p.quiet");
  #trouble = h("div", { role: "alert" });
  #verdict = h("div");
  #notes = h("div");
  #figures = h("div");
  #controls = h("div.controls");
  #results = h("div.results");
  // The reader's sorting and filters, which outlast the arrival of an explanation.
  #tableViews = { variables: {}, rows: {} };
  #last = null;
  #progress = null;
  #comparison = null;
  #tables = null;
  #scenario = null;

  constructor(hooks) {
    this.hooks = hooks;
    const header = h("header", this.#title, this.#facts);
    const parts = [this.#trouble, this.#verdict, this.#notes, this.#figures, this.#controls];
    this.card = h("section.card.summary", header, parts);
    this.element = h("article.job", { "aria-label": "Job" }, this.card, this.#results);
  }

  async keepCurrent(id) {
    // Long steps of a solve log nothing, and the clock must not stand still meanwhile.
    const clock = setInterval(() => this.#last && this.#showFigures(), TICK_MILLISECONDS);
    try {
      for await (const update of follow(id, this.hooks.signal)) {
        this.hooks.signal.throwIfAborted();
        const message = update.trouble?.faults[0].message;
        fill(this.#trouble, message && h("p.notice", `${message} Trying again…`));
        if (update.job) this.#show(update);
      }
    } finally {
      clearInterval(clock);
    }
  }

  #show(update) {
    const { job, problem, entries } = update;
    const before = this.#last?.job;
    this.#last = update;
    if (!before) this.#introduce(job, problem);
    const isNewStage = job.status !== before?.status || job.verdict !== before.verdict;
    if (isNewStage || !job.result) fill(this.#verdict, verdict(job, problem));
    this.#showFigures();
    this.#progress.update(job, entries);
    if (isNewStage) this.#showStage(job, !before);
    if (!before) this.card.scrollIntoView({ block: "nearest" });
  }

  #introduce(job, problem) {
    fill(this.#title, h("bdi", titleOf(job)));
    this.#facts.textContent = `${sizeOf(job)} · ${moment(job.created_at)}`;
    if (job.base) {
      this.#comparison = comparisonCard(job, problem, this.hooks.signal);
      this.card.after(this.#comparison.element);
    }
    this.#progress = progressCard(problem);
    // The picture of two variables comes before the tables; mere charts come after them.
    this.#results[this.#progress.hasPicture ? "before" : "after"](this.#progress.element);
    this.element.classList.toggle("pictured", this.#progress.hasPicture);
  }

  #showFigures() {
    const { job, clockOffset } = this.#last;
    fill(this.#figures, figures(job, Date.now() + clockOffset));
  }

  #showStage(job, isFirst) {
    const { onEdit, onStatus } = this.hooks;
    const retry = (tolerance) => this.#solveAgain(job, tolerance);
    const warning = (text) => h("p.notice", prose(text), retryButton(text, retry));
    fill(this.#notes, notes(job), job.warnings.map(warning));

    const hadFocus = this.#controls.contains(document.activeElement);
    fill(this.#controls, actions(job, onEdit, job.status === "finished" && this.#whatIf(job)));
    // Someone who is typing the next model is left to it.
    if (hadFocus || (isFirst && !document.activeElement.matches("textarea")))
      this.#title.focus({ preventScroll: true });

    this.#tables = null;
    this.#showResults();
    this.#comparison?.update(job);
    document.title = `${capitalized(stateOf(job))} · ${titleOf(job)} · ellipsolve`;
    announce(`${capitalized(stateOf(job))}. ${meaning(job)}`);
    onStatus();
  }

  #fetchTables() {
    const path = `${jobPath(this.#last.job.id)}/solution.json`;
    return (this.#tables ??= requestPatiently(path, this.hooks.signal));
  }

  #showResults() {
    const { job, problem } = this.#last;
    const [tables, form] = [
      () => this.#fetchTables(),
      this.#scenario?.isOpen ? this.#scenario : null,
    ];
    fill(this.#results, job.result && resultCards(job, problem, tables, this.#tableViews, form));
  }

  #whatIf(job) {
    const form = (this.#scenario = new ScenarioForm(job, {
      tables: () => this.#fetchTables(),
      redraw: () => this.#showResults(),
      onSolved: this.hooks.onScenario,
    }));
    const onclick = async () => {
      button.ariaPressed = form.isOpen = !form.isOpen;
      this.#showResults();
      if (!form.isOpen) return;
      await Promise.allSettled([this.#fetchTables()]);
      this.#results.querySelector("input.cell")?.focus();
    };
    const pressed = { type: "button", "aria-pressed": `${form.isOpen}`, onclick };
    const button = h("button", pressed, "What if…");
    return button;
  }

  async #solveAgain(job, tolerance) {
    try {
      this.hooks.onRetry(await resubmit(job, Number(tolerance)), tolerance);
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      fill(this.#trouble, h("p.notice.bad", error.message));
    }
  }
}

function refusal({ status, faults: [{ message, fix }] }) {
  const advice =
    status === 401
      ? h("button.primary", { onclick: () => askForKey() }, "Enter a key")
      : h("p.quiet", fix);
  return h("section.card.refusal", { role: "alert" }, h("h1", message), advice);
}
