// The library's messages name options and flags. The page has its own controls in their place.
import { capitalised } from "../core/words.js";

/** A control's label, from its option's name. */
export function titleOf(name: string): string {
  return name.length === 1
    ? name
    : capitalised(name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`).replaceAll("-", " "));
}

const READING_SETTINGS = /^(coordinates|crs|delimiter|decimal|header|skip|encoding|sheet|duplicates|keeper)$/;

/** Controls whose labels are not their options' names, by flag and value. */
const CONTROLS: Record<string, string> = {
  x: "“x”",
  y: "“y”",
  z: "“z”",
  "z z": "“z: geometry z”",
  "z-scale": "“Scale of z”",
  depth: "“Depth”",
  where: "“Keep rows where”",
  type: "“Define types from markers”",
  mark: "“Column of types or sizes”",
  by: "“Test each value of this column apart”",
  subject: "“Column of subjects”",
  sample: "“Column of images or plots”",
  paired: "“Paired”, under “Pairing, blocks and covariates”",
  numeric: "“The group is a number”, under “Pairing, blocks and covariates”",
  window: "window",
  "window hull": "“A guessed convex hull”",
  "window concave": "“A guessed outline with bays and holes”",
  "outside drop": "“Leave out points outside the window”",
  plugin: "“Your own statistic or model”, in the Study view",
};

function controlFor(flag: string, value: string | undefined): string {
  const key = value === undefined ? flag : `${flag} ${value}`;
  if (Object.hasOwn(CONTROLS, key)) return CONTROLS[key];
  const place = READING_SETTINGS.test(flag) ? "Select rows, and other settings" : "Options";
  return `“${titleOf(flag)}${value === undefined ? "" : `: ${value}`}” (under “${place}”)`;
}

const VALUE = "drop|lonlat|planar|hull|concave|point|comma|yes|no|0|z";
const FLAG = `--([a-z][a-z-]*)(?: (${VALUE})\\b)?`;
/** Quoted text is the user's own, and stays. Then come `option: value (--flag value)`, and a flag alone. */
const MENTION = new RegExp(
  `\\b\\w+(?:: \\S+)? \\(${FLAG}\\)(?<!plugin\\))|"(?:[^"\\\\]|\\\\.)*"|${FLAG}|\\b(nullModel|varianceEstimator|fewestPoints|timeLimit)\\b`,
  "g",
);

export function inPageWords(message: string): string {
  return message.replace(MENTION, (whole, ...groups: (string | undefined)[]) => {
    const [pairedFlag, pairedValue, flag = pairedFlag, value = pairedValue, option] = groups;
    if (option) return `“${titleOf(option)}”`;
    return flag === undefined ? whole : controlFor(flag, value);
  });
}

export const NOT_FETCHED =
  "A part of the page could not be fetched. Check the connection, or that its server is running, and try again or reload.";

/** For an error that is not about the input. Browsers differ in how they word a module that did not come. */
export function faultText(fault: string): string {
  const isOfFetching = /dynamically imported module|importing a module script/i.test(fault);
  return isOfFetching ? NOT_FETCHED : `This is a fault in ppstat. Please report it: ${fault}`;
}
