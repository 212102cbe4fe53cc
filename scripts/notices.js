import { existsSync } from "node:fs";
import { readdir, readFile, writeFile } from "node:fs/promises";

/** Gathers the licences of the packages that the given bundled files came from. */
export async function writeNotices(files) {
  const folders = new Set(files.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  const notices = [];
  for (const folder of [...folders].sort()) {
    const { name, version, license, repository } = JSON.parse(await readFile(`${folder}/package.json`, "utf8"));
    const own = (await readdir(folder)).filter((each) => /^((un)?licen[cs]e|notice)/i.test(each));
    const texts = await Promise.all(own.map((file) => readFile(`${folder}/${file}`, "utf8")));
    // Some packages hold compiled libraries whose licences they leave out.
    const compiledIn = `scripts/licences/${name}.txt`;
    if (existsSync(compiledIn)) texts.push(await readFile(compiledIn, "utf8"));
    notices.push(
      [`${name} ${version} (${license})\nSource: ${repository?.url ?? repository ?? "npm"}`, ...texts].join("\n\n"),
    );
  }
  notices.push(await readFile("data/NOTICE.txt", "utf8"));
  await writeFile("build/THIRD-PARTY-NOTICES.txt", notices.join(`\n${"-".repeat(80)}\n`));
}
