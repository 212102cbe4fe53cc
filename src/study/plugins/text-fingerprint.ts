import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";

/** What `beginFingerprint` gives a file that holds this text and loads no other, so that their journals pass for one. */
export function fingerprintOfText(code: string): string {
  const encoder = new TextEncoder();
  const bytes = Array.from(encoder.encode(code.replaceAll("\r\n", "\n")), (byte) => String.fromCharCode(byte)).join("");
  return `sha256-${bytesToHex(sha256(encoder.encode(`${bytes.length}\n${bytes}`)))}`;
}
