// Where the views plug into the page. Each registers itself as its module loads.

/** @import { Drawing, Path } from "./types.js" */
import { byId } from "./dom.js";

/**
 * @typedef {object} Tab
 * @property {string} id
 * @property {string} label
 * @property {number} order
 * @property {(panel: HTMLElement) => { show?: () => void, hide?: () => void } | void} mount Called when first shown.
 */

/**
 * @typedef {object} Workspace The drawing above the tabs.
 * @property {string} id
 * @property {(drawing: Drawing) => boolean} suits
 * @property {(host: HTMLElement) => void} mount Called when first shown.
 */

export const registry = {
  /** @type {Tab[]} */
  tabs: [],
  /** @type {Workspace[]} */
  workspaces: [],
  /** @type {((host: HTMLElement) => void) | null} */
  mountStart: null,
  /** @type {((path: Path) => void) | null} */
  chooseSection: null,
};

export const addTab = (/** @type {Tab} */ tab) => void registry.tabs.push(tab);
export const addWorkspace = (/** @type {Workspace} */ workspace) => void registry.workspaces.push(workspace);
export const addAction = (/** @type {HTMLElement} */ button) => byId("actions").append(button);

/** @param {(host: HTMLElement) => void} mount */
export function setStartView(mount) {
  registry.mountStart = mount;
}

/** @param {(path: Path) => void} choose Lets the user replace the section at a path such as ["sections", "main"]. */
export function setSectionChooser(choose) {
  registry.chooseSection = choose;
}
