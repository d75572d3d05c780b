// Finds the elements of one analysis of the page, with their types.

export class Elements {
  /** @param {string} analysis Its number, which page.py writes into `data-analysis`. */
  constructor(analysis) {
    this.roots = /** @type {HTMLElement[]} */ ([...document.querySelectorAll(`[data-analysis="${analysis}"]`)]);
  }

  /** @param {string} selector */
  all(selector) {
    const found = this.roots.flatMap((root) => [...root.querySelectorAll(selector)]);
    return /** @type {(HTMLElement | SVGElement)[]} */ (found);
  }

  /**
   * An element that only some analyses have.
   * @template {Element} T
   * @param {string} selector
   * @param {new () => T} Type
   */
  optional(selector, Type) {
    /** @type {Element | undefined} */
    const element = this.all(selector)[0];
    return element instanceof Type ? element : null;
  }

  /**
   * An element that must be there.
   * @template {Element} T
   * @param {string} selector
   * @param {new () => T} Type
   */
  required(selector, Type) {
    const element = this.optional(selector, Type);
    if (!element) throw new Error(`The page has no ${Type.name} at ${selector}.`);
    return element;
  }
}
