// Messages about the page as a whole, at its top. There is at most one of each name.
import { byId, element } from "./dom.js";

export function clearNotice(name: string): void {
  document.getElementById(`notice-${name}`)?.remove();
}

export function showNotice(name: string, text: string, action?: { label: string; act(): void }): void {
  clearNotice(name);
  const button = (label: string, act?: () => void): HTMLElement =>
    element("button", { type: "button", onclick: () => (clearNotice(name), act?.()) }, label);
  const buttons = [...(action ? [button(action.label, action.act)] : []), button("Dismiss")];
  byId("notices").append(
    element("div", { id: `notice-${name}`, className: "notice" }, element("p", {}, text), ...buttons),
  );
}
