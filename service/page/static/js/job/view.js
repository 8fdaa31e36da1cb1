// One job, kept up to date until it ends.

import { ApiError } from "../api.js";
import { announce, fill, h, prose } from "../dom.js";
import { capitalized, moment } from "../format.js";
import { askForKey } from "../key-dialog.js";
import { progressCard } from "../plots/progress.js";
import { resultCards } from "../result/cards.js";
import { actions } from "./actions.js";
import { follow } from "./follow.js";
import { hasEnded, sizeOf, stateOf, titleOf } from "./state.js";
import { figures, meaning, verdict } from "./summary.js";

export function jobView(id, hooks) {
  const view = h("article.job", { "aria-label": "Job" });
  keepCurrent(view, id, hooks).catch((error) => {
    if (hooks.signal.aborted) return;
    if (!(error instanceof ApiError)) throw error;
    fill(view, refusal(error));
  });
  return view;
}

async function keepCurrent(view, id, { signal, onStatus, onEdit }) {
  const title = h("h1", { tabindex: -1 }, "Loading the job…");
  const [facts, trouble, summary, controls] = [
    h("p.quiet"),
    h("div", { role: "alert" }),
    h("div"),
    h("div.controls"),
  ];
  const card = h("section.card.summary", h("header", title, facts), trouble, summary, controls);
  const results = h("div.results");
  fill(view, card, results);
  let status, progress;
  for await (const update of follow(id, signal)) {
    signal.throwIfAborted();
    fill(
      trouble,
      update.trouble && h("p.notice", `${update.trouble.faults[0].message} Trying again…`),
    );
    if (update.trouble) continue;
    const { job, problem } = update;
    const isFirst = status === undefined;
    fill(
      summary,
      verdict(job, problem),
      job.warnings.map((warning) => h("p.notice", prose(warning))),
      figures(job),
    );
    if (isFirst) {
      fill(title, h("bdi", titleOf(job)));
      facts.textContent = `${sizeOf(job)} · ${moment(job.created_at)}`;
      progress = progressCard(problem);
      view.append(progress.element);
    }
    progress.update(job, update.entries);
    if (isFirst || hasEnded(job)) {
      const hadFocus = controls.contains(document.activeElement);
      fill(controls, actions(job, onEdit));
      // Someone who is typing the next model is left to it.
      if (hadFocus || (isFirst && !document.activeElement.matches("textarea")))
        title.focus({ preventScroll: true });
    }
    if (job.result) fill(results, resultCards(job.result, problem));
    // The picture of two variables comes before the tables; mere charts come after them.
    if (job.result && progress.hasPicture) view.append(results);
    if (isFirst) bringIntoView(card);
    if (job.status !== status) {
      status = job.status;
      document.title = `${capitalized(stateOf(job))} · ${titleOf(job)} · ellipsolve`;
      announce(`${capitalized(stateOf(job))}. ${meaning(job)}`);
      onStatus();
    }
  }
}

function bringIntoView(card) {
  const { top } = card.getBoundingClientRect();
  if (top < 0 || top > innerHeight / 2) card.scrollIntoView();
}

function refusal({ status, faults: [{ message, fix }] }) {
  const advice =
    status === 401
      ? h("button.primary", { onclick: () => askForKey() }, "Enter a key")
      : h("p.quiet", fix);
  return h("section.card.refusal", { role: "alert" }, h("h1", message), advice);
}
