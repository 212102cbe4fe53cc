/** The text of worker.ts with all that it imports. The build writes it, and package.json maps it to "#worker". */
export const workerSource: string;
