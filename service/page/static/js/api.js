// Requests to the service, with the API key.

import { lastingStorage, tabStorage } from "./storage.js";

const KEY = "ellipsolve.key";
const RETRY_SECONDS = 2;

/** The status is 0 where the service could not be reached. */
export class ApiError extends Error {
  constructor(status, faults, retryAfter = 0) {
    super(`${faults[0].message} ${faults[0].fix}`);
    Object.assign(this, { status, faults, retryAfter });
  }

  get isPassing() {
    return this.status === 0 || this.status === 429 || this.status > 500;
  }

  get pauseSeconds() {
    return this.retryAfter || RETRY_SECONDS;
  }
}

export const storedKey = () => tabStorage.getItem(KEY) ?? lastingStorage.getItem(KEY);
export const keyIsRemembered = () => lastingStorage.getItem(KEY) !== null;

export function storeKey(key, { remember = false } = {}) {
  tabStorage.removeItem(KEY);
  lastingStorage.removeItem(KEY);
  if (key) (remember ? lastingStorage : tabStorage).setItem(KEY, key);
}

export const jobPath = (id) => `jobs/${encodeURIComponent(id)}`;

/**
 * Resolves to the reply's text (or with `asBlob`, its bytes), the seconds that the service asks to
 * be left alone, and the time on its clock.
 */
export async function request(path, { query = {}, asBlob = false, ...options } = {}) {
  const given = new URLSearchParams(Object.entries(query).filter(([, value]) => value));
  const headers = storedKey() ? { Authorization: `Bearer ${storedKey()}` } : {};
  let response, text, blob;
  try {
    response = await fetch(`v1/${path}?${given}`, { headers, ...options });
    if (asBlob && response.ok) blob = await response.blob();
    else text = await response.text();
  } catch {
    options.signal?.throwIfAborted();
    throw new ApiError(0, [{ message: "The service cannot be reached.", fix: "Is it running?" }]);
  }
  const retryAfter = Number(response.headers.get("Retry-After")) || 0;
  const date = Date.parse(response.headers.get("Date")) || Date.now();
  if (response.ok) return { text, blob, retryAfter, date };
  // A proxy in between may answer in a form of its own.
  const faults = response.headers.get("Content-Type")?.startsWith("application/problem+json")
    ? JSON.parse(text).errors
    : [{ message: `The reply was HTTP ${response.status}.`, fix: "Try again." }];
  throw new ApiError(response.status, faults, retryAfter);
}

export const pause = (seconds) => new Promise((resolve) => setTimeout(resolve, seconds * 1000));

/** As `requestJson`, but repeated for as long as the service is busy or away. */
export async function requestPatiently(path, signal) {
  while (true) {
    try {
      return await requestJson(path, { signal });
    } catch (error) {
      if (!error.isPassing) throw error;
      await pause(error.pauseSeconds);
    }
  }
}

export async function requestJson(path, options) {
  return JSON.parse((await request(path, options)).text);
}
