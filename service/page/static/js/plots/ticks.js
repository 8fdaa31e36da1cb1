// Round numbers along an axis.

import { float } from "../format.js";

/** About `wanted` ticks, each with as many digits as tell it from its neighbours. */
export function ticks(low, high, wanted, leastStep = 0) {
  const rough = Math.max((high - low) / wanted, leastStep);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power * 1.4 >= rough) ?? 10);
  const first = Math.ceil(low / step);
  const largest = Math.max(Math.abs(low), Math.abs(high), step);
  const digits = Math.floor(Math.log10(largest)) - Math.floor(Math.log10(step)) + 1;
  const values = Array.from(
    { length: Math.floor(high / step) - first + 1 },
    (_, at) => (first + at) * step,
  );
  return values.map((value) => ({ value, label: float(value, Math.min(digits, 17)) }));
}
