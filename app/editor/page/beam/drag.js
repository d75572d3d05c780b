// Follows one drag of the pointer.

/** Pixels that the pointer must travel before a press is a drag. */
const THRESHOLD = 3;

/**
 * None of the handlers is called for a plain click.
 * @param {PointerEvent} press
 * @param {{ move: (event: PointerEvent) => void, drop: () => void, cancel: () => void }} handlers Escape cancels.
 */
export function followDrag(press, { move, drop, cancel }) {
  if (press.button !== 0) return;
  const listeners = new AbortController();
  const options = { signal: listeners.signal, capture: true };
  let dragging = false;
  const end = (/** @type {() => void} */ handler) => {
    listeners.abort();
    if (dragging) handler();
  };
  addEventListener(
    "pointermove",
    (event) => {
      dragging ||= Math.hypot(event.x - press.x, event.y - press.y) > THRESHOLD;
      if (dragging) move(event);
    },
    options,
  );
  addEventListener("pointerup", () => end(drop), options);
  addEventListener("pointercancel", () => end(cancel), options);
  addEventListener(
    "keydown",
    (event) => {
      if (event.key !== "Escape") return;
      event.stopPropagation();
      end(cancel);
    },
    options,
  );
}
