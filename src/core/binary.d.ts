/** The compiled module in base64. The build writes it, and package.json maps it to "#binary". */
export const wasmBase64: string;
/** Turns the decoded bytes into the module's own. */
export function unpack(bytes: Uint8Array): Uint8Array<ArrayBuffer>;
