// Builds elements and updates them in place. Text goes in as text nodes, never as markup.

/** @typedef {Record<string, any>} Attributes A name that starts with "on" takes a handler. False and null leave it out. */
/** @typedef {Node | string | number | false | null | undefined} Leaf */
/** @typedef {Leaf | readonly unknown[]} Child Arrays may be nested. */

/** @type {WeakMap<Node, Attributes>} */
const attributesOf = new WeakMap();

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes | null} [attributes]
 * @param {Child[]} children
 */
export function h(tag, attributes, ...children) {
  return filled(document.createElement(tag), attributes ?? {}, children);
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes | null} [attributes]
 * @param {Child[]} children
 */
export function svg(tag, attributes, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes ?? {}, children);
}

/**
 * The names whose condition holds, for a class attribute.
 * @param {Record<string, unknown>} conditions
 */
export function classes(conditions) {
  return Object.keys(conditions)
    .filter((name) => conditions[name])
    .join(" ");
}

/**
 * Makes the host's children equal to these. An element of the same tag and "data-key" is kept and updated, so that
 * the focus, a drag and half-typed text survive. A handler must therefore find its element through the event.
 * @param {Element} host
 * @param {Child[]} children
 */
export function render(host, ...children) {
  /** @type {Map<string, ChildNode[]>} */
  const spare = new Map();
  for (const node of host.childNodes) {
    if (!spare.get(identity(node))?.push(node)) spare.set(identity(node), [node]);
  }
  const wanted = nodes(children).map((node) => {
    const kept = spare.get(identity(node))?.shift();
    return kept ? updated(kept, node) : node;
  });
  for (const node of [...spare.values()].flat()) node.remove();
  const focused = document.activeElement;
  let next = host.firstChild;
  for (const node of wanted) {
    if (node === next) next = next.nextSibling;
    else host.insertBefore(node, next);
  }
  // An element that is moved loses the focus.
  if (focused !== document.activeElement && host.contains(focused)) /** @type {HTMLElement} */ (focused).focus();
}

/** @param {Node} node */
const identity = (node) => `${node.nodeName} ${attributesOf.get(node)?.["data-key"] ?? ""}`;

/** @param {Child[]} children */
function nodes(children) {
  const leaves = /** @type {Leaf[]} */ (/** @type {unknown[]} */ (children).flat(Infinity));
  return leaves.filter((leaf) => leaf || leaf === 0).map((leaf) => (leaf instanceof Node ? leaf : new Text(`${leaf}`)));
}

/**
 * @template {Element} T
 * @param {T} element
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
function filled(element, attributes, children) {
  setAttributes(element, attributes);
  for (const node of nodes(children)) element.append(node);
  return element;
}

/**
 * @param {Node} kept
 * @param {Node} wanted
 */
function updated(kept, wanted) {
  if (kept === wanted) return kept;
  if (!(kept instanceof Element)) {
    if (kept.nodeValue !== wanted.nodeValue) kept.nodeValue = wanted.nodeValue;
    return kept;
  }
  const [before, after] = [attributesOf.get(kept) ?? {}, attributesOf.get(wanted) ?? {}];
  const choice = wanted instanceof HTMLSelectElement ? wanted.value : "";
  const typing =
    kept instanceof HTMLInputElement && kept === document.activeElement && kept.value !== kept.defaultValue;
  setAttributes(kept, after);
  render(kept, ...wanted.childNodes);
  if (kept instanceof HTMLSelectElement && kept.value !== choice) kept.value = choice;
  if (kept instanceof HTMLInputElement) {
    kept.checked = Boolean(after.checked);
    if (before.value !== after.value && !typing) kept.value = kept.defaultValue;
  }
  return kept;
}

/**
 * @param {Element} element
 * @param {Attributes} attributes
 */
function setAttributes(element, attributes) {
  const before = attributesOf.get(element) ?? {};
  attributesOf.set(element, attributes);
  for (const name of Object.keys({ ...before, ...attributes })) {
    const value = attributes[name];
    if (value === before[name]) continue;
    if (name.startsWith("on")) Object.assign(element, { [name]: value || null });
    else if (name.startsWith("aria-") && typeof value === "boolean") element.setAttribute(name, `${value}`);
    else if (value === false || value === null || value === undefined) element.removeAttribute(name);
    else element.setAttribute(name, value === true ? "" : value);
  }
}

/**
 * An element of index.html.
 * @param {string} id
 */
export function byId(id) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`The page has no element #${id}.`);
  return element;
}
