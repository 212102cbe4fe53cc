// Figures are drawn dark on white. A style sheet turns their neutral colours round on a dark screen, and nowhere else.

export const PAPER = "#fff";
export const INK = "#1f2933";
export const MUTED = "#5f6b76";
export const BAND = "#cfe3f2";
export const STRIPE = "#eef1f4";
export const BLACK = "#000";

/** For what stands on a colour of the data, and so must not turn with the scheme. */
export const FIXED = { dark: "#101820", light: "#fefefe" };

const IN_THE_DARK = {
  [PAPER]: "#14191f",
  [INK]: "#e4e7eb",
  [MUTED]: "#a3aeb9",
  [BAND]: "#22394d",
  [STRIPE]: "#222b35",
  [BLACK]: "#fff",
};

export const ON_DARK_SCREEN = "@media screen and (prefers-color-scheme: dark)";

/** An image of the class `ink` holds nothing else. What is in a group of the class `fixed` keeps its colours. */
export function darkRules(): string {
  const rules = Object.entries(IN_THE_DARK).flatMap(([light, dark]) =>
    ["fill", "stroke"].map((paint) => `.ppstat [${paint}="${light}"]:not(.fixed *){${paint}:${dark}}`),
  );
  return `${ON_DARK_SCREEN}{${rules.join("")}.ppstat .ink{filter:invert(1)}}`;
}

/** A figure without its style sheet: dark on white, unless the page that it is put in has `darkRules`. */
export function lightSvg(svg: string): string {
  return svg.replace(/<style>[^<]*<\/style>/, "");
}
