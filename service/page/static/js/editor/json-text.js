// Works on JSON as text. Parsing it and writing it again would round its numbers.

const TOKEN = /"(?:[^"\\]|\\.)*"|[{}[\],]/g;

/** The line of a JSON pointer's value, or of its nearest ancestor if it is missing. */
export function lineOfPointer(text, pointer) {
  const wanted = pointer
    .split("/")
    .slice(1)
    .map((step) => step.replaceAll("~1", "/").replaceAll("~0", "~"));
  // For each open list its index; for each open object its key, or null before the key is read.
  const path = [];
  let best = { depth: 0, offset: text.search(/\S/) };
  const visit = (offset) => {
    const isCloser = path.length > best.depth && path.every((step, at) => `${step}` === wanted[at]);
    if (isCloser) best = { depth: path.length, offset: offset + text.slice(offset).search(/\S/) };
  };
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    const last = path.length - 1;
    if (token === "{") path.push(null);
    else if (token === "[") path.push(0);
    else if (token === "}" || token === "]") path.pop();
    else if (token === ",") path[last] = typeof path[last] === "number" ? path[last] + 1 : null;
    else if (path[last] === null) {
      path[last] = JSON.parse(token);
      visit(index);
    }
    if ((token === "[" || token === ",") && typeof path.at(-1) === "number") visit(index + 1);
  }
  return text.slice(0, best.offset).split("\n").length;
}
