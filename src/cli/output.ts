import type { Warning } from "../core/errors.js";
import { withoutPasswords } from "../report/command-line.js";

export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

/** For pieces that end their own lines. */
export function printAll(pieces: Iterable<string>): void {
  for (const piece of pieces) process.stdout.write(piece);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, null, 2));
}

/** For everything that is not the result. A mistyped argument may be quoted here, so a URL's password is hidden. */
export function note(text: string): void {
  process.stderr.write(`${withoutPasswords(text)}\n`);
}

export function printWarnings(warnings: readonly Warning[]): void {
  for (const { message } of warnings) note(`Warning: ${message}`);
}
