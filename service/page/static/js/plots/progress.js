// The card that shows how the solve went: the picture of two variables, and the charts.

import { h } from "../dom.js";
import { Chart } from "./chart.js";
import { Player } from "./player.js";

const BEST_AND_BOUND = [
  { field: "objective", name: "best" },
  { field: "bound", name: "bound" },
];

export function progressCard(problem) {
  const hasPicture = problem?.variables.size === 2;
  const onPick = (entry) => player?.goToIteration(entry.iteration);
  const ellipsoidCharts = [
    new Chart({
      title: "Volume",
      along: "iteration",
      series: [{ field: "log10_volume", name: "log₁₀" }],
      onPick,
    }),
    new Chart({
      title: "Objective",
      along: "iteration",
      series: BEST_AND_BOUND,
      settles: true,
      onPick,
    }),
  ];
  const treeCharts = [
    new Chart({ title: "Best and bound", along: "seconds", series: BEST_AND_BOUND, settles: true }),
    new Chart({
      title: "Gap",
      along: "seconds",
      series: [{ field: "gap", name: "percent", scale: 100 }],
    }),
  ];
  const player = hasPicture
    ? new Player(problem, (entry) => ellipsoidCharts.forEach((chart) => chart.mark(entry)))
    : null;
  const note = h("p.quiet.small");
  const charts = h(
    "div.charts",
    [...treeCharts, ...ellipsoidCharts].map((chart) => chart.element),
    note,
  );
  const title = hasPicture ? "Ellipsoids" : "Progress";
  const element = h(
    "section.card",
    { "aria-label": title },
    h("h2", title),
    player?.element,
    charts,
  );
  return {
    element,
    hasPicture,
    update(job, entries) {
      element.hidden = !hasPicture && entries.length < 2;
      const isOfTree = (entry) => Number.isFinite(entry.nodes);
      for (const chart of ellipsoidCharts)
        chart.update(entries.filter((entry) => !isOfTree(entry)));
      for (const chart of treeCharts) chart.update(entries.filter(isOfTree));
      player?.update(job, entries);
      note.textContent = caveat(job);
      note.hidden = !note.textContent || ellipsoidCharts[1].element.hidden;
    },
  };
}

function caveat({ size, verdict }) {
  if (verdict === "unbounded")
    return "The bound holds only within the box that the method searched.";
  return size.integer_variables
    ? "Volume and objective are those of the relaxation, in which no variable need be whole."
    : "";
}
