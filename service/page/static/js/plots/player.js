// The ellipses of a problem of two variables, to play and step through.

import { drawnToWidth, fill, h, svg } from "../dom.js";
import { grouped } from "../format.js";
import { Camera, ellipseFrame, regionFrame, showsWell, viewOf } from "./camera.js";
import { caption } from "./caption.js";
import { cutBetween } from "./cut.js";
import { drawPlane } from "./plane.js";
import { sceneOf } from "./scene.js";

const TICK_MILLISECONDS = 420;
// A long log is played in strides, so that it ends within this many ticks.
const MOST_TICKS = 200;
const ICONS = {
  Play: "M5 3l9 5-9 5z",
  Pause: "M4 3h3v10H4zM9 3h3v10H9z",
  "Step back": "M13 3.5L6 8l7 4.5zM3 3.5h2v9H3z",
  "Step forward": "M3 3.5L10 8l-7 4.5zM11 3.5h2v9h-2z",
};
const LEGEND = {
  region: "feasible region",
  current: "ellipse",
  cut: "cut",
  next: "next ellipse",
  solution: "answer",
  ray: "ray",
};

export class Player {
  #entries = [];
  #result = null;
  #isCentral = false;
  #isFromBase = false;
  // Null until the user picks a step: then all the ellipses are shown at once.
  #step = null;
  #timer = null;
  #shown = {};
  #size = null;

  /** `onStep` is told the entry on show, or null. */
  constructor(problem, onStep) {
    this.scene = sceneOf(problem);
    this.onStep = onStep;
    this.picture = svg("svg.plane", {
      role: "img",
      "aria-label": "The feasible region and the ellipses",
    });
    this.camera = new Camera((view) =>
      fill(this.picture, drawPlane(this.scene, this.#shown, view, ...this.#size)),
    );
    this.play = iconButton("button.icon.primary", "Play", () => this.#setPlaying(!this.#timer));
    const oninput = () => this.#pick(this.slider.valueAsNumber);
    this.slider = h("input", { type: "range", min: 0, "aria-label": "Iteration", oninput });
    this.follow = h("input", {
      type: "checkbox",
      checked: true,
      onchange: () => this.#show({ glide: true }),
    });
    this.overview = h(
      "button.link",
      { type: "button", onclick: () => this.#pick(null) },
      "Show all",
    );
    this.controls = h(
      "div.player",
      this.play,
      iconButton("button.icon", "Step back", () =>
        this.#pick((this.#step ?? this.#entries.length) - 1),
      ),
      iconButton("button.icon", "Step forward", () => this.#pick((this.#step ?? -1) + 1)),
      this.slider,
      h("div.view", h("label.check", this.follow, "Follow the ellipse"), this.overview),
    );
    this.caption = h("figcaption");
    const legend = Object.entries(LEGEND).map(([kind, words]) => h(`li.key-${kind}`, words));
    this.element = h(
      "figure.picture",
      this.picture,
      h("ul.legend", legend),
      this.controls,
      this.caption,
    );
    drawnToWidth(this.element, (width) => {
      this.#size = [width, Math.round(Math.min(width * 0.9, Math.max(300, width * 0.46)))];
      this.picture.setAttribute("viewBox", `0 0 ${this.#size.join(" ")}`);
      this.#show({ glide: false });
    });
  }

  update(job, entries) {
    this.#entries = entries.filter((entry) => entry.center && entry.shape);
    this.#result = job.result;
    this.#isFromBase = ["pivots", "start"].includes(job.base && job.result?.stats?.solved_by);
    this.element.classList.toggle("no-ellipses", !this.#entries.length);
    this.#isCentral = job.options.method === "khachiyan";
    if (this.#step >= this.#entries.length) this.#step = null;
    this.controls.hidden = !this.#entries.length;
    this.slider.max = this.#entries.length - 1;
    this.#show({ glide: true });
  }

  goToIteration(iteration) {
    const step = this.#entries.findIndex((entry) => entry.iteration >= iteration);
    if (step >= 0) this.#pick(step);
  }

  #pick(step) {
    this.#setPlaying(false);
    this.#step = step === null ? null : Math.max(0, Math.min(step, this.#entries.length - 1));
    this.#show({ glide: true });
  }

  #setPlaying(isPlaying) {
    clearInterval(this.#timer);
    this.#timer = isPlaying ? setInterval(() => this.#tick(), TICK_MILLISECONDS) : null;
    setIcon(this.play, isPlaying ? "Pause" : "Play");
    // Read aloud when stepping; playing would flood a screen reader.
    this.caption.ariaLive = isPlaying ? "off" : "polite";
    if (isPlaying && (this.#step === null || this.#step === this.#entries.length - 1)) {
      this.#step = 0;
      this.#show({ glide: true });
    }
  }

  #tick() {
    const last = this.#entries.length - 1;
    if (this.#step === null || this.#step >= last || !this.element.isConnected)
      return this.#setPlaying(false);
    this.#step = Math.min(last, this.#step + Math.ceil(last / MOST_TICKS));
    this.#show({ glide: true });
  }

  #show({ glide }) {
    if (!this.#size) return;
    const result = this.#result ?? {};
    const answer = {
      point: this.scene.pointOf(result.limit_point ?? result.x),
      ray: this.scene.pointOf(result.ray),
    };
    this.#shown = { ...answer, ...(this.#step === null ? this.#allSteps() : this.#oneStep()) };
    const { entry, words } = this.#shown;
    fill(this.caption, words);
    this.slider.value = this.#step ?? 0;
    this.slider.ariaValueText = entry ? `Iteration ${grouped(entry.iteration)}` : "All iterations";
    this.element.classList.toggle("stepping", Boolean(entry));
    this.onStep(entry ?? null);
    this.camera.moveTo(this.#view(entry, answer.point, glide), { glide });
  }

  #allSteps() {
    const earlier = this.#entries.filter((entry) => entry.goal !== "ray");
    const settled = this.#isFromBase ? "from the base’s answer" : "before the first cut";
    const words = this.#entries.length
      ? "Each ellipse holds what is left of the one before, after a cut. Play or step through them to see the cuts."
      : this.#result && `No ellipse was needed: the problem was settled ${settled}.`;
    return { earlier, words };
  }

  #oneStep() {
    const [entry, next] = this.#entries.slice(this.#step);
    const cut = cutBetween(entry, next, this.scene, { isCentral: this.#isCentral });
    return {
      entry,
      cut,
      next: cut && next,
      cutRow: cut?.kind === "row" && !cut.kept ? next.cut : null,
      earlier: this.#entries
        .slice(Math.max(0, this.#step - 6), this.#step)
        .filter(({ phase }) => phase === entry.phase),
      words: caption(entry, next, cut),
    };
  }

  #view(entry, point, mayStay) {
    const region = regionFrame(point ? [...this.scene.corners, point] : this.scene.corners);
    const aspect = this.#size[0] / this.#size[1];
    if (!entry || !this.follow.checked) return viewOf(region, region, aspect);
    const { target } = this.camera;
    return mayStay && target && showsWell(target, entry)
      ? target
      : viewOf(ellipseFrame(entry), region, aspect);
  }
}

function iconButton(tag, action, onclick) {
  return setIcon(
    h(tag, { type: "button", onclick }, svg("svg", { viewBox: "0 0 16 16" }, svg("path"))),
    action,
  );
}

function setIcon(button, action) {
  button.querySelector("path").setAttribute("d", ICONS[action]);
  return Object.assign(button, { ariaLabel: action, title: action });
}
