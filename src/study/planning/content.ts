// Names for a study's parts that follow from their content alone. Version 2 keys its streams and stored work by them.
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import { isRecord } from "../../core/records.js";
import { isSolid, type Window } from "../../geometry/window.js";

function withSortedKeys(_key: string, value: unknown): unknown {
  return isRecord(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
}

/** 32 hexadecimal digits. Stored results depend on how they are made, so that never changes. */
export function digestOf(content: unknown): string {
  return bytesToHex(sha256(new TextEncoder().encode(JSON.stringify(content, withSortedKeys))).subarray(0, 16));
}

/** All that tells one window from another. */
export function contentOf(window: Window): unknown {
  return isSolid(window) ? { parts: window.parts, depth: [window.zmin, window.zmax] } : window.parts;
}

const windowDigests = /* @__PURE__ */ new WeakMap<Window, string>();

/** The model counts as it was written, because a later release may give it further parameters with defaults. */
export function keyOfCell(givenModel: object, window: Window): string {
  if (!windowDigests.has(window)) windowDigests.set(window, digestOf(contentOf(window)));
  return digestOf([givenModel, windowDigests.get(window)]);
}

/** 31 bits, since the negative cells are reserved. Two models that drew the same would each still be drawn rightly. */
export function streamOfKey(key: string): number {
  return parseInt(key.slice(0, 8), 16) >>> 1;
}
