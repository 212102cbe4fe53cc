// From bytes to text, a piece at a time, because a large file does not fit in one string.
import { OptionError } from "../../core/options.js";
import { quoted } from "../../core/words.js";
import { badFile, checkSize, LIMITS } from "../tables/table.js";

const PIECE_BYTES = 1 << 18;

export interface Text {
  readonly encoding: string;
  readonly isEncodingGuessed: boolean;
  /** With every line ending as \n. */
  pieces(): Generator<string>;
}

function* decodePieces(bytes: Uint8Array, decoder: TextDecoder): Generator<string> {
  for (let at = 0; at < bytes.length; at += PIECE_BYTES)
    yield decoder.decode(bytes.subarray(at, at + PIECE_BYTES), { stream: true });
  yield decoder.decode();
}

export function isUtf8(bytes: Uint8Array): boolean {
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

const CODE_PAGES: Record<string, string> = {
  866: "ibm866",
  932: "shift_jis",
  936: "gbk",
  949: "euc-kr",
  950: "big5",
  10000: "macintosh",
  20866: "koi8-r",
  54936: "gb18030",
  65001: "utf-8",
};

/** The standard name of an encoding that may be given as a Windows code page. Undefined if it is not known. */
export function encodingNamed(name: string): string | undefined {
  const label = name.trim().replace(/^(?:cp|ansi|oem|windows)[ _-]?(?=\d+$)/i, "");
  const standard = Object.hasOwn(CODE_PAGES, label)
    ? CODE_PAGES[label]
    : label.replace(/^(874|125\d)$/, "windows-$1").replace(/^(?:(?:iso[ _-]?)?8859[_-]?|2859)(\d+)$/i, "iso-8859-$1");
  try {
    return new TextDecoder(standard).encoding;
  } catch {
    return undefined;
  }
}

export function decoderFor(encoding: string): TextDecoder {
  const known = encodingNamed(encoding);
  if (known) return new TextDecoder(known);
  throw new OptionError(
    ["encoding"],
    `must be a known encoding, such as utf-8 or windows-1250, not ${quoted(encoding)}.`,
  );
}

/** Node 20 takes windows-1252 for Latin-1, and so loses letters such as Š, unless it streams. */
export function decodeWhole(bytes: Uint8Array, decoder: TextDecoder): string {
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

/** Some instruments begin a footer with a zero byte. It is made visible, so that its line counts as a row of words. */
function withoutZeros(text: string, atLineStart: boolean): string {
  const shown = text.replace(atLineStart ? /(^|\n)\0+/g : /(\n)\0+/g, "$1␀");
  if (!shown.includes("\0")) return shown;
  throw badFile("The file is not text in UTF-8, UTF-16 or a Windows code page. Save it as CSV or xlsx.");
}

export function textFrom(bytes: Uint8Array, given?: string): Text {
  const encoding = given ?? detectEncoding(bytes);
  return {
    encoding,
    isEncodingGuessed: given === undefined && encoding === "windows-1252",
    *pieces() {
      let [held, atLineStart] = ["", false];
      for (const raw of decodePieces(bytes, decoderFor(encoding))) {
        const piece: string = raw.includes("\0") ? withoutZeros(raw, atLineStart) : raw;
        atLineStart = /[\n␀]/.test(piece.slice(-1));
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
