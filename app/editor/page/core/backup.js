// The server stores the unsaved work of each text that it is sent. The browser keeps what it has not yet received.

/** @param {string} file */
const keyOf = (file) => `warpbeam:${file}`;

/**
 * @param {string} file
 * @param {string} base The last text that the server has received.
 * @param {string} text
 */
export function keepBackup(file, base, text) {
  try {
    if (text === base) localStorage.removeItem(keyOf(file));
    else localStorage.setItem(keyOf(file), JSON.stringify({ base, text }));
  } catch {
    // Storage is full or forbidden. The banner of a lost server still offers the text as a download.
  }
}

/**
 * The text that was typed after the server's last one, or else that one.
 * @param {string} file
 * @param {string} base
 * @returns {string}
 */
export function newestText(file, base) {
  try {
    const backup = JSON.parse(localStorage.getItem(keyOf(file)) ?? "null");
    return backup?.base === base ? backup.text : base;
  } catch {
    return base;
  }
}
