// Prices as whole grosze. This only drives hints and tidying: the server reads the text itself.

export const isBlank = (text) => /^[\s\-–—]*$/.test(text);

// null for an empty cell; NaN for text that is not plainly a price, such as "1,472".
export function toGrosze(text) {
  if (isBlank(text)) return null;
  const bare = text.replace(/\s|zł$/g, "");
  const grouped = bare.match(/^(\d{1,3}(?:([.,])\d{3})+)(?!\2)[.,](\d{1,2})$/);
  if (grouped) return toGrosze(`${grouped[1].replace(/\D/g, "")},${grouped[3]}`);
  const plain = bare.match(/^(\d{1,12})(?:[.,](\d{1,2}))?$/);
  return plain ? Number(plain[1]) * 100 + Number((plain[2] ?? "").padEnd(2, "0")) : NaN;
}

export function toText(grosze) {
  if (grosze === null) return "";
  const zloty = String(Math.floor(grosze / 100)).replace(/\B(?=(\d{3})+$)/g, "\u00a0");
  return `${zloty},${String(grosze % 100).padStart(2, "0")}`;
}

export function tidy(text) {
  const grosze = toGrosze(text);
  return Number.isNaN(grosze) ? text.trim() : toText(grosze);
}

// Rounded half up.
export const twelfth = (grosze) => Math.floor((grosze + 6) / 12);

export function percentText(percent) {
  const digits = Math.abs(percent).toFixed(1).replace(".", ",");
  return `${percent > 0 ? "+" : "−"}${digits}%`;
}

// Rows of cells from the clipboard. Columns of labels on the left are dropped.
export function readBlock(text) {
  let rows = text.replace(/\r/g, "").replace(/\n$/, "").split("\n").map((line) => line.split("\t"));
  const isLabel = (cell) => /^\s*\p{L}/u.test(cell);
  const startsWithLabels = () =>
    rows.every((row) => row.length > 1 && (isLabel(row[0]) || row[0] === "")) &&
    isLabel(rows.at(-1)[0]);
  while (startsWithLabels()) rows = rows.map((row) => row.slice(1));
  return rows;
}
