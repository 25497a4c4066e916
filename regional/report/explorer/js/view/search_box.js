// The search box, with its list of choices.

import { find } from "../search/find.js";
import { inStudyArea } from "../search/gazetteer.js";
import { positionText, say, worded } from "../words.js";
import { byId, html } from "./dom.js";
import { titleOf } from "./heading.js";

function option(entry, number, namesakes) {
  const remarks = [say(`kind:${entry.kind}`)];
  if (entry.kind === "position") remarks.push(titleOf(entry));
  else if (entry.kind !== "town" || namesakes > 1) remarks.push(positionText(entry));
  if (!inStudyArea(entry)) remarks.push(say("outsideShort"));
  const attributes = { id: `choice-${number}`, role: "option", "aria-selected": false };
  const name = html("span", {}, entry.label ?? positionText(entry));
  return html("li", attributes, name, html("small", {}, remarks.join(" · ")));
}

export class SearchBox {
  /** `onFind` gets the entry that was chosen, and `onDoubt` is called when a text gives none. */
  constructor(onFind, onDoubt) {
    this.input = byId("query");
    this.list = byId("choices");
    this.onFind = onFind;
    this.onDoubt = onDoubt;
    this.offer([]);
    this.input.oninput = () => {
      byId("search-message").textContent = "";
      this.offer(this.input.value.trim() ? find(this.input.value).choices : []);
    };
    this.input.onkeydown = (event) => this.press(event);
    this.input.onblur = () => this.offer([]);
    // A press on the list would otherwise take the focus away, and close it before the click.
    this.list.onmousedown = (event) => event.preventDefault();
    byId("search").onsubmit = (event) => {
      event.preventDefault();
      this.submit();
    };
  }

  offer(choices) {
    this.choices = choices;
    const options = choices.map((entry, number) => {
      const namesakes = choices.filter(({ label }) => label === entry.label).length;
      return Object.assign(option(entry, number, namesakes), { onclick: () => this.choose(entry) });
    });
    this.list.replaceChildren(...options);
    this.input.setAttribute("aria-expanded", choices.length > 0);
    this.highlight(-1);
  }

  highlight(active) {
    this.active = active;
    [...this.list.children].forEach((item, number) => {
      item.setAttribute("aria-selected", number === active);
    });
    this.input.setAttribute("aria-activedescendant", this.list.children[active]?.id ?? "");
    this.list.children[active]?.scrollIntoView({ block: "nearest" });
  }

  press(event) {
    const count = this.choices.length;
    if (event.key === "Escape") this.offer([]);
    if (!count || (event.key !== "ArrowDown" && event.key !== "ArrowUp")) return;
    event.preventDefault();
    if (event.key === "ArrowDown") this.highlight((this.active + 1) % count);
    else this.highlight(this.active > 0 ? this.active - 1 : count - 1);
  }

  submit() {
    if (this.active >= 0) return this.choose(this.choices[this.active]);
    if (!this.input.value.trim()) return;
    const { entry, choices, question } = find(this.input.value);
    if (entry) return this.choose(entry);
    byId("search-message").textContent = worded(question);
    this.input.focus();
    this.offer(choices);
    this.onDoubt();
  }

  choose(entry) {
    if (entry.kind !== "position") this.input.value = entry.code ?? entry.label;
    this.clearDoubt();
    this.onFind(entry);
  }

  clearDoubt() {
    byId("search-message").textContent = "";
    this.offer([]);
  }
}
