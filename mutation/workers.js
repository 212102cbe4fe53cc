import { fork } from "node:child_process";

/** A worker's process, which is started again if a mutant ends it. */
export class Worker {
  #child;
  #errors = "";

  async ask(job, details) {
    if (!this.#child) {
      this.#errors = "";
      this.#child = fork(new URL("worker.js", import.meta.url), {
        execArgv: ["--max-old-space-size=1024", "--min-semi-space-size=32", "--single-threaded-gc"],
        serialization: "advanced",
        stdio: ["ignore", "ignore", "pipe", "ipc"],
      });
      this.#child.stderr.on("data", (text) => (this.#errors += text));
      await this.#answer();
    }
    this.#child.send({ job, ...details });
    return this.#answer();
  }

  /** Any other end of the process is a fault in these scripts, and must not count as a catch. */
  async attempt(details) {
    try {
      return await this.ask("attempt", details);
    } catch (error) {
      if (/out of memory|invalid (size|array length)/i.test(error.message)) return { status: "out of memory" };
      throw error;
    }
  }

  close() {
    this.#child?.kill();
    this.#child = undefined;
  }

  #answer() {
    const child = this.#child;
    return new Promise((resolve, reject) => {
      const ended = () => {
        this.#child = undefined;
        reject(new Error(`A worker ended.\n${this.#errors}`));
      };
      child.once("close", ended).once("message", (answer) => {
        child.off("close", ended);
        resolve(answer);
      });
    });
  }
}

/** Each worker takes the next item when it is free. */
export async function shareOut(workers, items, work) {
  const queue = items.values();
  await Promise.all(
    workers.map(async (worker) => {
      for (const item of queue) await work(worker, item);
    }),
  );
}
