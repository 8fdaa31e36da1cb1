// Where the key and the draft are kept. A browser that blocks storage keeps them in memory.

export const tabStorage = storage("sessionStorage");
export const lastingStorage = storage("localStorage");

function storage(name) {
  try {
    if (window[name]) return window[name];
  } catch {
    // Merely naming a blocked storage throws.
  }
  const items = new Map();
  return {
    getItem: (key) => items.get(key) ?? null,
    setItem: (key, value) => items.set(key, value),
    removeItem: (key) => items.delete(key),
  };
}
