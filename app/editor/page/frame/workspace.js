// The workspace of a frame: the 3D view, and beside it the tables and the node or member that is picked.

/** @import { Drawing } from "../core/types.js" */
/** @import { Picked } from "./picking.js" */
/** @import { TableName } from "./table_contents.js" */
import { mountElevation } from "../beam/workspace.js";
import { h, render } from "../core/dom.js";
import { samePath, valueAt } from "../core/paths.js";
import { addWorkspace } from "../core/registry.js";
import { state, update, watch } from "../core/store.js";
import { madeNames } from "../tables/changes.js";
import { renderTabs } from "../widgets/tab_list.js";
import { FrameView } from "./frame_view.js";
import { nodeOf, nodePanel } from "./node_panel.js";
import { lockedReason, TABLES } from "./table_contents.js";
import { TablePanel } from "./table_panel.js";

const TABLE_NAMES = /** @type {TableName[]} */ (Object.keys(TABLES));

// It takes what the workspace of a beam leaves, which is registered first.
addWorkspace({ id: "frame", suits: () => true, mount: (host) => void new FrameWorkspace(host) });

class FrameWorkspace {
  /** It is apart from the selection, which may be one of its supports, and which a mesh's member cannot be. */
  #picked = /** @type {Picked | null} */ (null);
  #tab = /** @type {TableName | "picked"} */ ("nodes");
  #view = new FrameView((picked) => this.#open(picked));
  #tabs = h("div", { role: "tablist", "aria-label": "Tables of the frame" });
  #tables = Object.fromEntries(TABLE_NAMES.map((table) => [table, new TablePanel(table, (name) => this.#select(table, name))]));
  #elevation = h("div", { class: "grow" });
  #about = h("div");
  #panels;
  #drawElevation;

  /** @param {HTMLElement} host */
  constructor(host) {
    const contents = { ...Object.fromEntries(TABLE_NAMES.map((table) => [table, this.#tables[table].element])),
      picked: [this.#elevation, this.#about] };
    this.#panels = Object.entries(contents).map(([id, content]) =>
      h("div", { id: `panel-${id}`, role: "tabpanel", "aria-labelledby": `tab-${id}` }, content));
    host.append(h("div", { class: "frame" }, this.#view.element, h("div", { class: "frame-panels" }, this.#tabs, this.#panels)));
    this.#drawElevation = mountElevation(this.#elevation, () => this.#tab === "picked" ? this.#pickedName("members") : null);
    let isNewModel = true;
    watch(["data", "drawing", "diagnostics", "valid", "parses"], () => {
      const { drawing } = state;
      if (isNewModel && drawing) this.#start(drawing);
      isNewModel = !drawing;
      this.#show();
    });
    watch(["selection"], () => this.#followSelection());
  }

  /** @param {Drawing} drawing That of a model that has just been opened. */
  #start({ beam, members }) {
    this.#picked = beam === null ? null : { table: "members", name: beam };
    this.#tab = this.#picked ? "picked" : Object.keys(members).length ? "nodes" : "sections";
    for (const table of Object.values(this.#tables)) table.reset();
  }

  /** @param {Picked["table"]} table */
  #pickedName(table) {
    const name = this.#picked?.table === table ? this.#picked.name : null;
    return name !== null && valueAt(state.drawing, [table, name]) ? name : null;
  }

  /** Shows a member in the elevation, or a node with what acts on it. @param {Picked | null} picked */
  #open(picked) {
    this.#picked = picked && { table: picked.table, name: picked.name };
    if (picked) this.#tab = "picked";
    this.#select(picked?.table ?? "nodes", picked?.name);
  }

  /**
   * @param {TableName} table
   * @param {string} [name]
   */
  #select(table, name) {
    if (name !== undefined && (table === "nodes" || table === "members")) this.#picked = { table, name };
    const path = name !== undefined && valueAt(state.data, [table, name]) !== undefined ? [table, name] : null;
    if (!samePath(path, state.selection)) update({ selection: path });
    this.#show();
  }

  /** A selection that is made elsewhere, as by a diagnostic or in the text, shows where it is. */
  #followSelection() {
    const [{ selection, drawing }, picked] = [state, this.#picked];
    if (selection && (selection[0] === "nodes" || selection[0] === "members")) {
      this.#picked = { table: selection[0], name: `${selection[1]}` };
    } else if (drawing) {
      const items = drawing.items.filter(({ path }) => samePath(path, selection));
      const ends = drawing.members[this.#pickedName("members") ?? ""]?.nodes ?? [];
      const isShown = items.some((item) => picked?.table === "nodes"
        ? nodeOf(item, drawing) === picked.name
        : item.member === picked?.name || ends.includes(item.node ?? ""));
      const { node, member } = items[0] ?? {};
      if (!isShown && (node || member)) {
        this.#picked = node ? { table: "nodes", name: node } : { table: "members", name: `${member}` };
        this.#tab = "picked";
      }
    }
    this.#show();
    if (selection?.[0] === this.#tab) this.#tables[this.#tab].reveal(`${selection[1]}`);
  }

  #show() {
    const [node, member] = [this.#pickedName("nodes"), this.#pickedName("members")];
    const label = node !== null ? `Node ${node}` : member !== null && `Member ${member}`;
    if (this.#tab === "picked" && !label) this.#tab = this.#picked?.table ?? "nodes";
    const tabs = [...TABLE_NAMES.map((id) => ({ id, label: TABLES[id] })), ...(label ? [{ id: "picked", label }] : [])];
    renderTabs(this.#tabs, tabs, this.#tab, (id) => this.#choose(/** @type {TableName | "picked"} */ (id)));
    for (const panel of this.#panels) panel.hidden = panel.id !== `panel-${this.#tab}`;
    this.#view.mark(this.#picked);
    if (this.#tab !== "picked") return this.#tables[this.#tab].show();
    this.#elevation.hidden = member === null;
    const isMade = member !== null && madeNames("members").includes(member);
    render(this.#about,
      node !== null && state.drawing && nodePanel(node, state.drawing, (picked) => this.#open(picked)),
      isMade && h("p", { class: "note made" }, lockedReason("members")));
    this.#drawElevation();
  }

  /** @param {TableName | "picked"} tab */
  #choose(tab) {
    this.#tab = tab;
    this.#show();
    if (tab === this.#picked?.table) this.#tables[tab].reveal(this.#picked.name);
  }
}
