// The buttons that add presets: by a click at a likely place, or by a drag to any place.

/** @import { Elevation } from "./elevation.js" */
/** @import { Beam } from "./member.js" */
/** @import { Preset } from "./presets.js" */
import { edit } from "../core/document.js";
import { h, svg } from "../core/dom.js";
import { focusDrawnObject } from "../inspector/fields.js";
import { followDrag } from "./drag.js";
import { adding, PRESETS } from "./presets.js";

const OUTLINES = { section: "M11 5H21M16 5V19M11 19H21", side: "M5 7H31V17H5Z" };

/**
 * @param {() => Beam | null} currentBeam
 * @param {Elevation} elevation
 */
export function palette(currentBeam, elevation) {
  /** @type {(preset: Preset, x?: number) => Promise<void>} */
  const add = async (preset, x) => {
    const operations = () => {
      const beam = currentBeam();
      return beam ? adding(preset, beam, x) : [];
    };
    if (await edit(operations, { select: [preset.table, -1] })) focusDrawnObject();
  };

  const button = (/** @type {Preset} */ preset) => {
    const onpointerdown = (/** @type {PointerEvent} */ press) => {
      let x = /** @type {number | null} */ (null);
      const drop = () => {
        elevation.aim(null);
        if (x !== null) add(preset, x);
      };
      followDrag(press, { move: (event) => (x = elevation.aim(event)), drop, cancel: () => elevation.aim(null) });
    };
    const sketch = svg(
      "svg",
      { viewBox: "0 0 32 24", "aria-hidden": true },
      svg("path", { d: OUTLINES[preset.side ? "side" : "section"], class: "outline" }),
      svg("path", { d: preset.sketch, class: preset.role }),
    );
    return h(
      "button",
      {
        class: "quiet",
        title: `${preset.label}: ${preset.hint}`,
        tabindex: -1,
        onclick: () => add(preset),
        onpointerdown,
      },
      sketch,
      h("span", null, preset.label),
    );
  };

  const groups = Object.entries(PRESETS).map(([name, presets]) =>
    h("div", { role: "group", "aria-label": name }, presets.map(button)),
  );
  const toolbar = h("div", { class: "palette", role: "toolbar", "aria-label": "Add to the member" }, groups);
  followArrowKeys(toolbar);
  return toolbar;
}

/**
 * A toolbar is one stop for Tab, and the arrow keys move within it.
 * @param {HTMLElement} toolbar
 */
function followArrowKeys(toolbar) {
  const buttons = [...toolbar.querySelectorAll("button")];
  buttons[0].tabIndex = 0;
  toolbar.addEventListener("focusin", ({ target }) =>
    buttons.forEach((button) => (button.tabIndex = button === target ? 0 : -1)),
  );
  toolbar.addEventListener("keydown", ({ key, target }) => {
    const index = buttons.findIndex((button) => button === target);
    const next = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 }[key];
    if (next !== undefined) buttons.at(next % buttons.length)?.focus();
  });
}
