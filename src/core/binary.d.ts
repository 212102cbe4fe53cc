/** The compiled module in base64. The build writes it, and package.json maps it to "#binary". */
export const wasmBase64: string;
