// The list of analyses, by the question that they answer. Those that the file cannot serve say what they need.
import { MENU } from "../report/menu.js";
import { element } from "./dom.js";
import type { Spare } from "./engine/reading.js";

const NEEDS = { types: "a column of types", samples: "a column of samples" };

/** The choice stays if it can. */
export function listQuestions(select: HTMLSelectElement, spare: Spare): void {
  const chosen = select.value;
  const groups = MENU.map(({ question, needs, entries }) => {
    const disabled = needs !== undefined && spare.all.length === 0;
    const label = disabled ? `${question} Needs ${NEEDS[needs]}` : question;
    return element("optgroup", { label, disabled }, ...entries.map(({ name, method }) => new Option(method, name)));
  });
  select.replaceChildren(...groups);
  const kept = select.querySelector<HTMLOptionElement>(`optgroup:enabled option[value="${chosen}"]`);
  select.value = kept?.value ?? select.options[0].value;
}
