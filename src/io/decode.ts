// From bytes to text, a piece at a time, because a large file does not fit in one string.
import { OptionError } from "../core/options.js";
import { quoted } from "../core/words.js";
import { badFile, checkSize, LIMITS } from "./table.js";

const PIECE_BYTES = 1 << 18;

export interface Text {
  readonly encoding: string;
  /** With every line ending as \n. */
  pieces(): Generator<string>;
}

function* decodePieces(bytes: Uint8Array, decoder: TextDecoder): Generator<string> {
  for (let at = 0; at < bytes.length; at += PIECE_BYTES)
    yield decoder.decode(bytes.subarray(at, at + PIECE_BYTES), { stream: true });
  yield decoder.decode();
}

function isUtf8(bytes: Uint8Array): boolean {
  try {
    for (const piece of decodePieces(bytes, new TextDecoder("utf-8", { fatal: true }))) void piece;
    return true;
  } catch {
    return false;
  }
}

function detectEncoding(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // Without a mark, UTF-16 shows as a zero beside every plain character.
  const start = bytes.subarray(0, 1000);
  const [even, odd] = [0, 1].map((side) => start.filter((byte, at) => byte === 0 && at % 2 === side).length);
  if (Math.max(even, odd) > start.length / 4) return odd > even ? "utf-16le" : "utf-16be";
  return isUtf8(bytes) ? "utf-8" : "windows-1252";
}

export function decoderFor(encoding: string): TextDecoder {
  try {
    return new TextDecoder(encoding);
  } catch {
    throw new OptionError(
      ["encoding"],
      `must be a known encoding, such as utf-8 or windows-1250, not ${quoted(encoding)}.`,
    );
  }
}

export function textFrom(bytes: Uint8Array, given?: string): Text {
  const encoding = given ?? detectEncoding(bytes);
  return {
    encoding,
    *pieces() {
      let held = "";
      for (const piece of decodePieces(bytes, decoderFor(encoding))) {
        if (piece.includes("\0"))
          throw badFile("The file is not text in UTF-8, UTF-16 or a Windows code page. Save it as CSV or xlsx.");
        // A piece may end between the two characters of a line ending.
        const text = held + piece;
        held = /\r{1,2}$/.exec(text.slice(-2))?.[0] ?? "";
        // Joined files have marks in the middle, and DOS ends a file with Ctrl-Z.

        yield (
          text
            .slice(0, text.length - held.length)
            .replace(/\r{1,2}\n|\r/g, "\n")
            // eslint-disable-next-line no-control-regex
            .replace(/\uFEFF|ï»¿|\x1a/g, "")
        );
      }
    },
  };
}

export function wholeText(text: Text): string {
  let whole = "";
  for (const piece of text.pieces()) checkSize("The document", (whole += piece).length, LIMITS.documentBytes);
  return whole;
}
