import type { Progress } from "../core/controls.js";
import { grouped } from "../core/words.js";
import { byId } from "./dom.js";
import type { Engine, Outcome } from "./engine/client.js";

/** The run and cancel buttons, the progress bar and the status line whose ids begin with `prefix`. */
export class RunControls {
  isRunning = false;
  private isReady = true;
  private readonly bar: HTMLProgressElement;

  constructor(
    private readonly prefix: string,
    engine: Engine,
  ) {
    this.bar = byId<HTMLProgressElement>(`${prefix}progress`);
    byId(`${prefix}cancel`).onclick = () => {
      engine.cancel();
      this.say("Cancelled.");
    };
  }

  setReady(isReady: boolean): void {
    this.isReady = isReady;
    byId(`${this.prefix}run`).disabled = this.isRunning || !isReady;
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
    const outcome = await job;
    this.setRunning(false);
    if (outcome.value || outcome.failure)
      this.say(outcome.value ? `Done in ${((performance.now() - start) / 1000).toFixed(1)} s.` : "");
    return outcome;
  }

  /** The keyboard's focus passes between the two buttons, as one of them is always out of use. */
  private setRunning(isRunning: boolean): void {
    const [run, cancel] = ["run", "cancel"].map((name) => byId(this.prefix + name));
    const hadFocus = document.activeElement === (isRunning ? run : cancel);
    this.isRunning = isRunning;
    this.setReady(this.isReady);
    cancel.hidden = this.bar.hidden = !isRunning;
    if (hadFocus) (isRunning ? cancel : run).focus();
  }
}
