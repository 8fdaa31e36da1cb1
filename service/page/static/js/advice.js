// A warning or refusal about rounding names a tolerance that mends it.

import { h } from "./dom.js";

const ADVICE = /"tolerance": (\d(?:\.?\d)*(?:e-\d+)?)/;

/** A button that calls `retry` with that tolerance, or nothing if the message names none. */
export function retryButton(message, retry) {
  const tolerance = ADVICE.exec(message)?.[1];
  const onclick = async ({ currentTarget: button }) => {
    if (button.ariaBusy === "true") return;
    button.ariaBusy = "true";
    await retry(tolerance).finally(() => (button.ariaBusy = "false"));
  };
  return (
    tolerance &&
    h("button.retry", { type: "button", onclick }, `Solve again with tolerance ${tolerance}`)
  );
}
