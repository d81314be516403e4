"use strict";

/** Returns one line for each row of strings, with every column padded to its widest cell. */
exports.align = (rows) => {
  const widths = [];
  for (const row of rows) {
    row.forEach((cell, i) => {
      widths[i] = Math.max(widths[i] ?? 0, cell.length);
    });
  }
  return rows.map((row) => row.map((cell, i) => cell.padEnd(widths[i])).join(" ").trimEnd());
};
