/** Runs the suites named on the command line, or all of them. */
export async function runSuites(suites: Record<string, () => Promise<{ run(): void | Promise<void> }>>): Promise<void> {
  const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(suites);
  const unknown = wanted.find((name) => !Object.hasOwn(suites, name));
  if (unknown) {
    console.error(`There is no suite "${unknown}". The suites are: ${Object.keys(suites).join(", ")}.`);
    process.exit(2);
  }
  for (const name of wanted) {
    console.log(`\n${name}`);
    await (await suites[name]()).run();
  }
}
