import { instantiateSync } from "@assemblyscript/loader";
import { core, unpack } from "#binary";
import { asOutOfMemory } from "./address-space.js";
import { PpstatError } from "./errors.js";
import type { HostFunctions, Kernels, SpaceKernels } from "./kernels.js";
import type { Piece } from "./piece.js";

// Node's typings have no WebAssembly namespace, and this type is published.
type Core = Kernels & { readonly memory: { readonly buffer: ArrayBuffer } };

const compiled = new Map<Piece<unknown>, WebAssembly.Module>();
let space: Piece<SpaceKernels> | undefined;

/** Each module is compiled once, when it is first needed. */
function instantiate<Exports>(piece: Piece<Exports>, imports: object): Exports {
  if (!compiled.has(piece)) compiled.set(piece, new WebAssembly.Module(unpack(decodeBase64(piece.base64), piece.name)));
  try {
    return instantiateSync(compiled.get(piece)!, { ...imports }).instance.exports as Exports;
  } catch (error) {
    throw asOutOfMemory(error) ?? error;
  }
}

/** The piece is handed in, because importing it here would put it in every bundle. */
export function setSpace(piece: Piece<SpaceKernels>): void {
  space = piece;
}

/** The core with a memory of its own, and the pieces that have been linked to it. */
export class Instance {
  readonly core: Core;
  private readonly linked = new Map<Piece<unknown>, unknown>();

  constructor(host: HostFunctions) {
    this.core = instantiate(core, { host: { ...host, linkSpace: () => void this.loadSpace() } });
  }

  load<Exports extends Kernels>(piece: Piece<Exports>): Exports {
    const { core, linked } = this;
    if (!linked.has(piece)) linked.set(piece, { ...core, ...instantiate(piece, { core }) });
    return linked.get(piece) as Exports;
  }

  loadSpace(): SpaceKernels {
    if (space) return this.load(space);
    throw new PpstatError(
      "invalid-window",
      "In a bundle, a window in three dimensions cannot be a copy or six numbers. Make it with box() or prism(), which bring in the code for it.",
    );
  }
}

export function decodeBase64(text: string): Uint8Array<ArrayBuffer> {
  // Node's decoder saves milliseconds of a short command's time.
  const { Buffer } = globalThis as { Buffer?: { from(text: string, encoding: "base64"): Uint8Array<ArrayBuffer> } };
  if (Buffer) return Buffer.from(text, "base64");
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
  return bytes;
}
