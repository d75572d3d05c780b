// Once the text has rested, solves it aside: more modes, the check with a shell, and models too large for an edit's answer.

/** @import { Buckling, Job } from "../core/types.js" */
import { reportFailure, runJob } from "../core/requests.js";
import { isCurrent, state, update, watch } from "../core/store.js";

/** Milliseconds without a change before the solve starts. */
const REST = 400;
/** How many modes are found at first, and how many more at each request. */
const MODES_AT_A_TIME = 3;
const WAITING = { text: "", share: null };

/** The answers that need no further solve. @type {WeakSet<Buckling>} */
const handled = new WeakSet();
let modes = MODES_AT_A_TIME;
let timer = 0;
let controller = new AbortController();

export function solveInBackground() {
  watch(["file"], () => (modes = MODES_AT_A_TIME));
  watch(["revision", "online"], () => stop(state.online && state.buckling?.result ? WAITING : null));
  watch(["buckling", "pending"], () => {
    const answer = state.buckling;
    if (!answer || handled.has(answer) || !isCurrent(answer)) return;
    handled.add(answer);
    const solvable = answer.result || answer.slow;
    stop(solvable ? WAITING : null);
    if (solvable) timer = setTimeout(solve, REST);
  });
}

export const cancel = () => stop("cancelled");

export function findMoreModes() {
  modes += MODES_AT_A_TIME;
  solve();
}

export async function solve() {
  stop(WAITING);
  const { signal } = controller;
  try {
    const last = await runJob(
      "buckle",
      { case: state.loadCase, modes: Math.max(modes, state.mode + 1), screen: true },
      { signal, onNews: show },
    );
    if (!signal.aborted) show(last);
  } catch (error) {
    if (!signal.aborted) update({ background: "cancelled" });
    reportFailure("The model was not solved", error);
  }
}

/** @param {typeof state.background} background */
function stop(background) {
  clearTimeout(timer);
  controller.abort();
  controller = new AbortController();
  update({ background });
}

/** @param {Job} job */
function show({ revision, state: phase, progress, result, view, diagnostics }) {
  if (revision !== state.revision || !state.buckling) return;
  const buckling = result || view ? { ...state.buckling, result, view: view ?? state.buckling.view } : state.buckling;
  handled.add(buckling);
  const ended = phase === "cancelled" ? phase : null;
  update({
    buckling,
    diagnostics: result || phase === "failed" ? diagnostics : state.diagnostics,
    background: phase === "running" ? (progress ?? WAITING) : ended,
  });
}
