// Loaded before a command, to print its peak memory last.
import { peakMegabytes } from "./peak.js";

process.on("exit", () => console.error(`\n${peakMegabytes()}`));
