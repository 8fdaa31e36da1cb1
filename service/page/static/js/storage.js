// Where the key and the drafts are kept.

export const tabStorage = storage("sessionStorage");
export const lastingStorage = storage("localStorage");

/** `setItem` tells whether the browser took the item. If it blocks storage, memory stands in. */
function storage(name) {
  const items = available(name);
  const memory = new Map();
  return {
    keys: () => (items ? Object.keys(items) : [...memory.keys()]),
    getItem: (key) => (items ? items.getItem(key) : (memory.get(key) ?? null)),
    removeItem: (key) => (items ? items.removeItem(key) : memory.delete(key)),
    setItem(key, value) {
      try {
        if (items) items.setItem(key, value);
        else memory.set(key, value);
        return Boolean(items);
      } catch {
        return false;
      }
    },
  };
}

function available(name) {
  try {
    return window[name];
  } catch {
    // Merely naming a blocked storage throws.
    return null;
  }
}
