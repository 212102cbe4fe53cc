// What the generated pages of the manual share.

export const pageOf = (title: string, ...blocks: string[]): string =>
  `${[`# ${title}`, "<!-- npm run schema writes this page. -->", ...blocks].filter(Boolean).join("\n\n")}\n`;

export const code = (text: string): string => `\`${text}\``;

export const sentence = (text: string): string => text[0].toUpperCase() + text.slice(1).replace(/\.?$/, ".");

export function tableOf(heads: string[], rows: string[][]): string {
  const line = (cells: string[]) =>
    `| ${cells.map((cell) => cell.replace(/\s+/g, " ").replaceAll("|", "\\|")).join(" | ")} |`;
  return rows.length === 0 ? "" : [heads, heads.map(() => "---"), ...rows].map(line).join("\n");
}
