/** thread.ts as one script, which scripts/page.js makes. */
declare module "virtual:plugin-thread" {
  const script: string;
  export default script;
}
