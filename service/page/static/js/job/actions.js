// What can be done with a job: cancel it, link to it, edit its model, download it, check it.

import { ApiError, jobPath, request, requestJson } from "../api.js";
import { fill, h } from "../dom.js";
import { hasEnded, hasProof, isExplaining } from "./state.js";

/** `whatIf` is the button that turns the changing of a finished job on and off. */
export function actions(job, onEdit, whatIf) {
  const outcome = h("div", { role: "status" });
  const button = (tag, words, act) => {
    const element = h(tag, { type: "button", onclick: perform }, words);
    async function perform() {
      if (element.ariaBusy === "true") return;
      element.ariaBusy = "true";
      try {
        fill(outcome, await act());
      } catch (error) {
        if (!(error instanceof ApiError)) throw error;
        fill(outcome, h("p.notice.bad", error.message));
      } finally {
        element.ariaBusy = "false";
      }
    }
    return element;
  };
  const download = (words, name, route, query) =>
    button("button.link", words, async () => save(await fileOf(job, name, route, query)));
  const stop = isExplaining(job) ? "Cancel the explanation" : "Cancel";
  const hasCertificate =
    ["optimal", "infeasible"].includes(job.verdict) && !job.size.quadratic_nonzeros;
  const buttons = [
    !hasEnded(job) && button("button.danger", stop, () => cancel(job)),
    whatIf,
    hasProof(job) && button("button", "Check proof", () => check(job)),
    button("button", "Edit model", async () => onEdit(await editable(job), job.label ?? "")),
    button("button", "Copy link", copyLink),
  ];
  const downloads = [
    job.result?.x && download("CSV", "solution.csv", "/solution.csv"),
    job.result && download("result", "result.json", ""),
    hasCertificate && download("VIPR", "proof.vipr", "/proof.vipr"),
    download("log", "log.json", "/log"),
  ];
  const models = ["json", "lp", "mps"].map((format) =>
    download(format.toUpperCase(), `problem.${format}`, "/problem", { format }),
  );
  const group = h(
    "div.downloads",
    { role: "group", "aria-label": "Downloads" },
    h("span.quiet", "Download", downloads),
    h("span.quiet", "Model as", models),
  );
  return [h("div.actions", buttons, group), outcome];
}

/** Resolves to a new job for this job's model, whatever the editor holds by now. */
export async function resubmit(job, tolerance) {
  const rest = { options: { ...job.options, tolerance }, label: job.label };
  return requestJson("jobs", { method: "POST", body: await withProblem(job, rest) });
}

/** The service's exact numbers are strings, so they survive being written again. */
async function withProblem(job, fields) {
  return JSON.stringify({ problem: await requestJson(`${jobPath(job.id)}/problem`), ...fields });
}

async function cancel(job) {
  await request(`${jobPath(job.id)}/cancel`, { method: "POST" });
}

async function check(job) {
  const body = await withProblem(job, { result: job.result, tolerance: job.options.tolerance });
  const { valid, reason } = await requestJson("check", { method: "POST", body });
  return valid
    ? h("p.notice.good", "The proof holds. The service’s checker confirmed it in exact arithmetic.")
    : h("p.notice.bad", `The checker rejects the proof: ${reason}.`);
}

/** LP form reads best, but cannot hold every problem. */
async function editable(job) {
  try {
    return await fileOf(job, "problem.lp", "/problem", { format: "lp" });
  } catch (error) {
    if (error.status !== 422) throw error;
    const { text } = await request(`${jobPath(job.id)}/problem`);
    // The service's own JSON has no number outside a string.
    const fields = Object.entries(JSON.parse(text)).map(
      ([name, value]) => `  "${name}": ${JSON.stringify(value)}`,
    );
    return new File([`{"problem": {\n${fields.join(",\n")}\n}}\n`], "problem.json");
  }
}

async function copyLink() {
  try {
    await navigator.clipboard.writeText(location.href);
    return h("p.notice.good", "The link is copied.");
  } catch {
    // Browsers keep the clipboard from pages on plain HTTP.
    return h("p.notice", "Copy this link: ", h("code", location.href));
  }
}

async function fileOf(job, name, route, query) {
  const { blob } = await request(jobPath(job.id) + route, { query, asBlob: true });
  return new File([blob], `${job.id.slice(0, 8)}-${name}`);
}

/** A plain link to the service could not carry the API key. */
function save(file) {
  const href = URL.createObjectURL(file);
  h("a", { href, download: file.name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
