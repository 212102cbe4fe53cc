import { instantiateSync } from "@assemblyscript/loader";
import { unpack, wasmBase64 } from "#binary";
import { asOutOfMemory } from "./address-space.js";
import type { HostFunctions, Kernels } from "./kernels.js";

// Node's typings have no WebAssembly namespace, and this type is published.
export type Instance = Kernels & { readonly memory: { readonly buffer: ArrayBuffer } };

let compiled: WebAssembly.Module | undefined;

/** A new instance, with its own memory. The module is compiled once. */
export function instantiate(host: HostFunctions): Instance {
  compiled ??= new WebAssembly.Module(unpack(decodeBase64(wasmBase64)));
  try {
    return instantiateSync(compiled, { host: { ...host } }).instance.exports as unknown as Instance;
  } catch (error) {
    throw asOutOfMemory(error) ?? error;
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
