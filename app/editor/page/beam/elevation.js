// The side view of a member, on which its supports, loads and details are selected and moved.

/** @import { Item, Pair } from "../core/types.js" */
/** @import { Beam } from "./member.js" */
import { edit } from "../core/document.js";
import { classes, render, svg } from "../core/dom.js";
import { samePath } from "../core/paths.js";
import { state, update } from "../core/store.js";
import { focusField } from "../inspector/fields.js";
import { diagnosticsAt } from "../widgets/diagnostics.js";
import { followDrag } from "./drag.js";
import { ElevationLayout, LETTER } from "./elevation_layout.js";
import { acts, distanceText, keyOf } from "./member.js";
import { ARROWS, deleteItem, isMovable, moveAlong, shifted, stepAlong, stepOnSection } from "./moves.js";
import { nameOf } from "./names.js";
import { gridOf, REACH, snapAlong, stationsOf } from "./snapping.js";
import { SYMBOLS } from "./symbols.js";

/** Steps of the grid for an arrow key with Shift. */
const LONG_STEP = 10;

export class Elevation {
  element = svg("svg", { class: "elevation", role: "group", "aria-label": "Elevation", tabindex: -1 });
  /** @type {ElevationLayout | null} */
  #layout = null;
  /** Where a preset that is being dragged would land. @type {number | null} */
  #landing = null;

  constructor() {
    this.element.addEventListener("pointerdown", ({ target }) => {
      if (!(target instanceof Element && target.closest(".object, .span, .handle"))) update({ selection: null });
    });
  }

  /** @param {Beam | null} beam */
  draw(beam) {
    const { width, height } = this.element.getBoundingClientRect();
    const layout = (this.#layout = beam && width ? new ElevationLayout(beam, width, height) : null);
    if (!layout) return render(this.element);
    const objects = [...layout.beam.items]
      .sort((a, b) => layerOf(a) - layerOf(b))
      .map((item) => this.#object(item, layout));
    const landing =
      this.#landing !== null &&
      svg(
        "g",
        { "data-key": "landing", class: "landing" },
        svg("path", { d: `M${layout.toPixel(this.#landing)} ${layout.top - 26}V${layout.bottom + 26}` }),
        svg("text", { x: layout.toPixel(this.#landing), y: layout.top - 30 }, withUnit(layout.beam, this.#landing)),
      );
    render(this.element, hint(layout), member(layout), dimensions(layout), objects, handles(layout), landing);
  }

  /**
   * Marks where a preset would land under the pointer, and gives that distance. Null outside the drawing.
   * @param {PointerEvent | null} event
   */
  aim(event) {
    const { left, right, top, bottom } = this.element.getBoundingClientRect();
    const layout = this.#layout;
    const inside = event && layout && event.x > left && event.x < right && event.y > top && event.y < bottom;
    this.#landing = inside ? snapped(layout, layout.beam, layout.toDistance(event.x - left), event) : null;
    this.draw(layout?.beam ?? null);
    return this.#landing;
  }

  /**
   * @param {Item} item
   * @param {ElevationLayout} layout
   */
  #object(item, layout) {
    const { beam } = layout;
    const [place, label] = [layout.placeOf(item), layout.labelOf(item)];
    const chosen = samePath(item.path, state.selection);
    const [fault] = diagnosticsAt(item.path).filter(({ severity }) => severity !== "note");
    const where = (item.span ?? [item.x ?? 0]).map((x) => withUnit(beam, x)).join(" to ");
    const name = [nameOf(item), item.caption, fault && `${fault.severity}: ${fault.message}`]
      .filter(Boolean)
      .join(", ");
    const attributes = {
      "data-key": keyOf(item),
      class: classes({ object: true, chosen, idle: !acts(item), movable: isMovable(item) }),
      tabindex: 0,
      role: "slider",
      "aria-label": name,
      "aria-valuemin": 0,
      "aria-valuemax": beam.length,
      "aria-valuenow": item.span?.[0] ?? item.x ?? 0,
      "aria-valuetext": where,
      onpointerdown: (/** @type {PointerEvent} */ event) => drag(event, item, layout),
      onfocus: () => samePath(item.path, state.selection) || update({ selection: item.path }),
      ondblclick: () => focusField(),
      onkeydown: (/** @type {KeyboardEvent} */ event) => this.#press(event, item, beam),
    };
    return svg(
      "g",
      attributes,
      svg("title", null, name),
      SYMBOLS[item.kind]?.(item, place),
      label && svg("text", { x: label.x, y: label.y, class: item.kind === "support" ? "name" : "value" }, label.text),
      fault &&
        svg(
          "g",
          { class: `fault ${fault.severity}`, transform: `translate(${place.x + 15} ${place.y - 13})` },
          svg("circle", { r: 7 }),
          svg("text", { y: 4 }, "!"),
        ),
    );
  }

  /**
   * @param {KeyboardEvent} event
   * @param {Item} item
   * @param {Beam} beam
   */
  #press(event, item, beam) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const direction = ARROWS[event.key];
    if (direction?.[0]) stepAlong(beam, item, direction[0] * (event.shiftKey ? LONG_STEP : 1));
    else if (direction) stepOnSection(beam, item, direction);
    else if (event.key === "Home" || event.key === "End")
      stepAlong(beam, item, ((event.key === "End" ? 2 : -2) * beam.length) / gridOf(beam));
    else if (event.key === "Enter") focusField();
    else if (event.key === "Delete" || event.key === "Backspace") deleteItem(item);
    else if (event.key === "Escape") update({ selection: null });
    // The digit is typed into the field that has just been given the focus.
    else return void (/^[\d.L]$/.test(event.key) && focusField([...item.path, item.span ? "span" : "x"]));
    if (["Delete", "Backspace", "Escape"].includes(event.key)) this.element.focus();
    event.preventDefault();
  }
}

/** The smaller a symbol, the higher it lies, so that each can be reached with the pointer. @param {Item} item */
function layerOf({ span, kind, held }) {
  return span ? 0 : held?.includes("uz") ? 1 : kind === "stiffener" ? 2 : kind === "support" ? 4 : 3;
}

/** What can be done next, where there is room to say so. @param {ElevationLayout} layout */
function hint({ beam, headroom }) {
  const selected = beam.items.some((item) => isMovable(item) && samePath(item.path, state.selection));
  const words = selected
    ? "Drag it here or on the section, use the arrow keys, or type its position. Alt turns snapping off."
    : "Click a symbol above to add it, or drag it onto the member.";
  return headroom > 32 && svg("text", { class: "hint", x: 12, y: 18 }, words);
}

/** The grips at the ends of the selected span. @param {ElevationLayout} layout */
function handles(layout) {
  const spans = layout.beam.items.filter(
    (item) => item.span && isMovable(item) && samePath(item.path, state.selection),
  );
  return spans.map((item) => {
    const { x, end, y, lane } = layout.placeOf(item);
    return [x, end].map((cx, index) => {
      const onpointerdown = (/** @type {PointerEvent} */ event) => drag(event, item, layout, index);
      return svg("circle", { class: "handle", cx, cy: item.kind === "line_load" ? lane[1] : y, r: 5, onpointerdown });
    });
  });
}

/** @type {(beam: Beam, x: number) => string} */
const withUnit = (beam, x) => `${distanceText(beam, x)} ${beam.unit.name}`;

/** Alt turns the snapping off. @type {(layout: ElevationLayout, beam: Beam, x: number, event: PointerEvent) => number} */
const snapped = (layout, beam, x, event) => snapAlong(beam, x, event.altKey ? 0 : REACH / layout.along);

/**
 * @param {PointerEvent} press
 * @param {Item} item
 * @param {ElevationLayout} layout
 * @param {number} [end] 0 or 1 to move only that end of its span.
 */
function drag(press, item, layout, end) {
  if (!samePath(item.path, state.selection)) update({ selection: item.path });
  if (!isMovable(item)) return;
  const { beam } = layout;
  const others = { ...beam, items: beam.items.filter((other) => other !== item) };
  const from = item.span?.[end ?? 0] ?? item.x ?? 0;
  const gesture = {};
  let last = JSON.stringify(item.span ? { span: item.span } : { x: item.x });
  const move = (/** @type {PointerEvent} */ event) => {
    const x = snapped(layout, others, from + (event.x - press.x) / layout.along, event);
    const place = !item.span
      ? { x }
      : end === undefined
        ? shifted(beam, item.span, x)
        : stretched(beam, item.span, end, x);
    if (JSON.stringify(place) !== last) moveAlong(item, place, gesture);
    last = JSON.stringify(place);
  };
  followDrag(press, { move, drop() {}, cancel: () => edit([], { gesture }) });
}

/** @type {(beam: Beam, span: Pair, end: number, x: number) => { span: Pair }} */
function stretched(beam, [a, b], end, x) {
  return {
    span: end ? [a, Math.max(x, Math.min(b, a + gridOf(beam)))] : [Math.min(x, Math.max(a, b - gridOf(beam))), b],
  };
}

/** @param {ElevationLayout} layout */
function member(layout) {
  const [left, right] = [layout.toPixel(0), layout.toPixel(layout.beam.length)];
  const [start, end] = [layout.faces(0), layout.faces(layout.beam.length)];
  return svg(
    "g",
    { class: "member", "aria-hidden": true },
    svg("path", { d: `M${left} ${start[0]}L${right} ${end[0]}V${end[1]}L${left} ${start[1]}Z`, class: "steel" }),
    svg("path", {
      d: `M${left} ${start[0] + 3}L${right} ${end[0] + 3}M${left} ${start[1] - 3}L${right} ${end[1] - 3}`,
      class: "thin",
    }),
    svg("path", { d: `M${left} ${layout.centroid}H${right}`, class: "thin axis" }),
  );
}

/** The chain of distances between the objects, and under it the length, which a click leads to. @param {ElevationLayout} layout */
function dimensions(layout) {
  const { beam } = layout;
  const stations = stationsOf(beam);
  /** @type {(places: number[], y: number) => SVGElement} */
  const line = (places, y) => {
    const ticks = places.map((x) => `M${layout.toPixel(x)} ${y - 4}v8m-3 -1l6 -6`);
    return svg("path", {
      d: `M${layout.toPixel(0)} ${y}H${layout.toPixel(beam.length)}${ticks.join("")}`,
      class: "thin",
    });
  };
  const [chainLevel, spanLevel] = [layout.bottom + 63, layout.bottom + (stations.length > 2 ? 82 : 63)];
  const gaps = stations.slice(1).map((x, i) => {
    const text = distanceText(beam, x - stations[i]);
    const fits = (x - stations[i]) * layout.along > LETTER * text.length + 6;
    return fits && svg("text", { x: layout.toPixel((x + stations[i]) / 2), y: chainLevel - 4 }, text);
  });
  const onclick = () => {
    update({ selection: beam.alone ? null : ["members", beam.name] });
    focusField(["members", beam.name, "length"]);
  };
  const ends = beam.alone ? null : state.drawing?.members[beam.name].nodes;
  return svg(
    "g",
    { class: "dimensions" },
    stations.length > 2 && [line(stations, chainLevel), gaps],
    line([0, beam.length], spanLevel),
    svg(
      "text",
      { class: "span", x: layout.toPixel(beam.length / 2), y: spanLevel - 4, onclick },
      `L = ${withUnit(beam, beam.length)}`,
    ),
    ends?.map((node, i) =>
      svg("text", { class: `end-${i}`, x: layout.toPixel(i * beam.length) + (i ? -6 : 6), y: spanLevel - 4 }, node),
    ),
  );
}
