// The drawing of one member: the palette, the elevation and the section.

import { h, svg } from "../core/dom.js";
import { addWorkspace } from "../core/registry.js";
import { state, watch } from "../core/store.js";
import { Elevation } from "./elevation.js";
import { beamNamed } from "./member.js";
import { previewed } from "./moves.js";
import { palette } from "./palette.js";
import { drawSection } from "./section_view.js";

addWorkspace({
  id: "beam",
  // A member that is given by nodes needs the tables of a frame.
  suits: (drawing) => drawing.beam !== null && !state.data?.nodes,
  mount: (host) => mountElevation(host, () => state.drawing?.beam),
});

/**
 * Draws a member of any model, again after each change of the model or the selection. It gives the function that draws.
 * @param {HTMLElement} host
 * @param {() => string | null | undefined} memberName
 */
export function mountElevation(host, memberName) {
  const currentBeam = () => previewed(beamNamed(memberName()));
  const elevation = new Elevation();
  const section = svg("svg", { class: "section", role: "group", "aria-label": "Section" });
  const views = h("div", { class: "views" }, elevation.element, section);
  host.append(h("div", { class: "beam" }, palette(currentBeam, elevation), views));
  const draw = () => {
    const beam = currentBeam();
    elevation.draw(beam);
    drawSection(section, beam);
  };
  watch(["drawing", "valid", "selection", "preview", "diagnostics", "loadCase"], draw);
  new ResizeObserver(draw).observe(views);
  return draw;
}
