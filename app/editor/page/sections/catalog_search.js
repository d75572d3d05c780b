// A combobox that searches the catalogue as a name is typed.

import { h, render } from "../core/dom.js";
import { request } from "../core/requests.js";
import { newestOnly } from "./newest.js";

const PAGE_OPTIONS = 8;
let count = 0;

export class CatalogSearch {
  /** @type {{ name: string, size: string }[]} */
  #options = [];
  #more = 0;
  #active = 0;
  #open = false;
  #id = `catalog-${++count}`;
  #searched = Promise.resolve();
  #search = newestOnly(() => this.#lookUp());
  #list = h("ul", { id: this.#id, role: "listbox", "aria-label": "Sections in the catalogue", tabindex: -1, hidden: true });
  #onChange;

  /**
   * @param {string} name
   * @param {() => void} onChange Called when `name` changes.
   */
  constructor(name, onChange) {
    this.#onChange = onChange;
    this.input = h("input", {
      value: name,
      role: "combobox",
      placeholder: "IPE 300, W14x90, RHS 200x100x8",
      autocomplete: "off",
      spellcheck: "false",
      "aria-label": "Section",
      "aria-autocomplete": "list",
      "aria-controls": this.#id,
      "aria-expanded": false,
      oninput: () => this.#openList(),
      onfocus: () => this.input.select(),
      onclick: () => this.#open || this.#openList(),
      onblur: () => this.accept(),
      onkeydown: (/** @type {KeyboardEvent} */ event) => this.#onKey(event),
    });
    this.element = h("div", { class: "combobox" }, this.input, this.#list);
  }

  /** The name that is marked in the list, or else the typed one. */
  get name() {
    return (this.#open && this.#options[this.#active]?.name) || this.input.value.trim();
  }

  /** Writes the marked name into the field, once the list answers all that was typed. */
  async accept() {
    await this.#searched;
    this.input.value = this.name;
    this.#open = false;
    this.#render();
  }

  #openList() {
    this.#open = true;
    this.#searched = this.#search();
  }

  async #lookUp() {
    const { sections, more } = await request(`catalog?${new URLSearchParams({ q: this.input.value })}`);
    [this.#options, this.#more] = [sections, more];
    this.#mark(0);
  }

  /** @param {number} index */
  #mark(index) {
    this.#active = Math.max(0, Math.min(index, this.#options.length - 1));
    this.#render();
    this.#list.children[this.#active]?.scrollIntoView({ block: "nearest" });
    this.#onChange();
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const step = { ArrowDown: 1, ArrowUp: -1, PageDown: PAGE_OPTIONS, PageUp: -PAGE_OPTIONS }[event.key];
    if (step && !this.#open) this.#openList();
    else if (step) this.#mark(this.#active + step);
    else if (event.key === "Enter" && this.#open) this.accept();
    else if (event.key === "Escape" && !this.#list.hidden) this.#close();
    else return;
    event.preventDefault();
  }

  #close() {
    this.#open = false;
    this.#mark(0);
  }

  #render() {
    const shown = this.#open && this.#options.length > 0;
    const options = this.#options.map(({ name, size }, index) => {
      const onclick = () => {
        this.#mark(index);
        this.accept();
      };
      const attributes = { id: `${this.#id}-${index}`, role: "option", "aria-selected": index === this.#active, onclick };
      return h("li", attributes, name, " ", h("small", null, size));
    });
    const more = this.#more > 0 && h("li", { role: "presentation", class: "note" }, `${this.#more} more: type on`);
    render(this.#list, options, more);
    this.#list.hidden = !shown;
    this.#list.onmousedown = (event) => event.preventDefault(); // The field keeps the focus.
    this.input.ariaExpanded = `${shown}`;
    if (shown) this.input.setAttribute("aria-activedescendant", `${this.#id}-${this.#active}`);
    else this.input.removeAttribute("aria-activedescendant");
  }
}
