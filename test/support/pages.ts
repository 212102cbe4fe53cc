import { readFileSync } from "node:fs";
import { inProject } from "./data.js";

export const readPage = (page) => readFileSync(inProject(page), "utf8");

/** Each fenced block as [whole, kind, title, code]. */
export const allBlocksOf = (page) => [...readPage(page).matchAll(/^```(\w+)(?: title="(.+)")?\n([^]*?)^```/gm)];

/** The text of the block that a page gives as a file. */
export const fileIn = (page, name) => allBlocksOf(page).find(([, , title]) => title === name)[3];
