// The columns that name samples, and the sample that is shown.
import { grouped } from "../../core/words.js";
import { element } from "../dom.js";
import { button } from "./controls.js";
import type { SampleList, Summary } from "./messages.js";
import { setOptions } from "./parts.js";
import type { Choices } from "./settings.js";

/** A menu of thousands would hold up the page. It then has those that are near, and some of the rest to leap by. */
const [MOST_LISTED, NEAR] = [600, 100];

export class SamplePanel {
  private readonly columns = element("select", { name: "map-samples" });
  private readonly list = element("select", { name: "map-sample", ariaLabel: "Sample" });
  private readonly place = element("small", { role: "status" });
  readonly chooser = element("label", {}, "Samples", this.columns);
  readonly stepper = element(
    "div",
    { className: "map-stepper", hidden: true },
    button("‹", () => this.step(-1), "Previous sample"),
    this.list,
    button("›", () => this.step(1), "Next sample"),
    this.place,
  );
  private samples: SampleList = { columns: [], names: [], current: -1 };

  constructor(private readonly choose: (changes: Choices) => void) {
    this.columns.onchange = () => choose({ samples: JSON.parse(this.columns.value) as string[], sample: undefined });
    this.list.onchange = () => this.go(Number(this.list.value));
  }

  /** After the last comes the first. */
  step(step: 1 | -1): void {
    const { names, current } = this.samples;
    if (names.length > 0)
      this.go(current < 0 && step < 0 ? names.length - 1 : (current + step + names.length) % names.length);
  }

  update({ columns: offered, samples }: Summary): void {
    const { columns, names, current } = (this.samples = samples);
    const optionOf = (own: typeof columns): [string, string] => [
      own.map(({ name }) => name).join(" and ") || "(none)",
      JSON.stringify(own.map(({ key }) => key)),
    ];
    const [chosen, options] = [optionOf(columns), [[], ...offered.map((each) => [each])].map(optionOf)];
    setOptions(
      this.columns,
      options.some(([, value]) => value === chosen[1]) ? options : [...options, chosen],
      chosen[1],
    );

    const stride = Math.ceil(names.length / MOST_LISTED);
    const listed = names.flatMap((name, k): [string, string][] =>
      k % stride === 0 || Math.abs(k - current) <= NEAR ? [[name, String(k)]] : [],
    );
    setOptions(this.list, [["(all together)", "-1"], ...listed], String(current));
    this.place.textContent = `${current < 0 ? "all" : `${grouped(current + 1)} of`} ${grouped(names.length)}`;
    this.stepper.hidden = names.length === 0;
  }

  private go(index: number): void {
    this.samples.current = index;
    this.choose({ sample: this.samples.names[index] ?? null });
  }
}
