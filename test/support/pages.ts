import { readFileSync } from "node:fs";
import { blocksIn } from "../../scripts/pages.js";
import { inProject } from "./data.js";

export const readPage = (page) => readFileSync(inProject(page), "utf8");

export const allBlocksOf = (page) => blocksIn(readPage(page));

/** The text of the block that a page gives as a file. */
export const fileIn = (page, name) => allBlocksOf(page).find(([, , title]) => title === name)[3];
