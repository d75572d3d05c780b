// Keeps requests that follow the typing from piling up.

import { reportFailure } from "../core/requests.js";

/**
 * A function that runs the task, or runs it once more if it is still running. It resolves when no run is left.
 * @param {() => Promise<void>} task It asks the server about what is typed at that moment.
 */
export function newestOnly(task) {
  /** @type {Promise<void> | null} */
  let running = null;
  let wanted = false;
  const run = async () => {
    while (wanted) {
      wanted = false;
      await task().catch((error) => reportFailure("The section was not looked up", error));
    }
  };
  return () => {
    wanted = true;
    return (running ??= run().finally(() => (running = null)));
  };
}
