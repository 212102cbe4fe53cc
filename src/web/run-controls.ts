import type { Progress } from "../core/controls.js";
import { grouped } from "../core/words.js";
import { byId } from "./dom.js";
import type { Engine, Outcome } from "./engine/client.js";

/** The run, cancel and resume buttons, the progress bar and the status line whose ids begin with `prefix`. */
export class RunControls {
  isRunning = false;
  private isReady = true;
  private fillings = 0;
  private readonly bar: HTMLProgressElement;

  constructor(
    private readonly prefix: string,
    engine: Engine,
  ) {
    this.bar = byId<HTMLProgressElement>(`${prefix}progress`);
    this.isReady = !byId(`${prefix}run`).disabled;
    byId(`${prefix}cancel`).onclick = () => {
      engine.cancel();
      this.say("Cancelled.");
    };
  }

  setReady(isReady: boolean): void {
    this.isReady = isReady;
    this.showButtons();
  }

  /** Nothing can be run while the page itself is setting the form's controls. */
  async whileFilling<Value>(fill: () => Promise<Value>): Promise<Value> {
    this.fillings++;
    this.showButtons();
    try {
      return await fill();
    } finally {
      this.fillings--;
      this.showButtons();
    }
  }

  get isFilling(): boolean {
    return this.fillings > 0;
  }

  offerResume(isOffered: boolean): void {
    byId(`${this.prefix}resume`).hidden = !isOffered;
  }

  say(text: string): void {
    byId(`${this.prefix}status`).textContent = text;
  }

  advance({ done, total }: Progress, unit?: string): void {
    Object.assign(this.bar, { max: total, value: done });
    this.say(unit ? `${grouped(done)} of ${grouped(total)} ${unit}` : `${Math.floor((100 * done) / total)}% done`);
  }

  async during<Value>(job: Promise<Outcome<Value>>): Promise<Outcome<Value>> {
    const start = performance.now();
    this.setRunning(true);
    this.bar.removeAttribute("value");
    this.say("Starting…");
    const outcome = await job.finally(() => this.setRunning(false));
    if (outcome.value || outcome.failure)
      this.say(outcome.value ? `Done in ${((performance.now() - start) / 1000).toFixed(1)} s.` : "");
    return outcome;
  }

  private showButtons(): void {
    for (const name of ["run", "resume"])
      byId(this.prefix + name).disabled = this.isRunning || this.isFilling || !this.isReady;
  }

  /** The keyboard's focus passes between the buttons, as some of them are always out of use. */
  private setRunning(isRunning: boolean): void {
    const [run, resume, cancel] = ["run", "resume", "cancel"].map((name) => byId(this.prefix + name));
    const hadFocus = (isRunning ? [run, resume] : [cancel]).some((button) => button === document.activeElement);
    this.isRunning = isRunning;
    this.showButtons();
    cancel.hidden = this.bar.hidden = !isRunning;
    if (hadFocus) (isRunning ? cancel : run).focus();
  }
}
