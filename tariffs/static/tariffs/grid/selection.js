// Moving between cells and selecting a rectangle of them, within the rows that are shown.

const shownRows = (root) =>
  [...root.querySelectorAll("tbody tr")]
    .filter((row) => row.offsetParent)
    .map((row) => [...row.querySelectorAll("input")]);

// The table or page around an input as rows of inputs, and the input's place in them.
export function locate(input, scope = "table") {
  const rows = shownRows(input.closest(scope));
  const row = rows.findIndex((inputs) => inputs.includes(input));
  return { rows, row, column: rows[row].indexOf(input) };
}

// Up and down go on into the neighbouring area; a selection stays within its own.
export function neighbour(input, down, right, scope) {
  const { rows, row, column } = locate(input, scope);
  const inputs = rows[row + down];
  return down ? inputs?.[Math.min(column, inputs.length - 1)] : inputs[column + right];
}

// Down a group's prices, then to the top of the next group: the order in which they are typed.
export function nextToType(input) {
  const { rows, row, column } = locate(input);
  return rows[row + 1]?.[column] ?? rows[0][column + 1] ?? neighbour(rows[row][0], 1, 0, "form");
}

export class Selection {
  block = [];

  get inputs() {
    return this.block.flat();
  }

  get isWide() {
    return this.inputs.length > 1;
  }

  start(input) {
    this.anchor = input;
    this.extend(input);
  }

  extend(input) {
    if (this.anchor?.closest("table") !== input.closest("table")) this.anchor = input;
    const [from, to] = [locate(this.anchor), locate(input)];
    const span = (a, b) => [Math.min(a, b), Math.max(a, b) + 1];
    this.show(false);
    this.end = input;
    this.block = from.rows
      .slice(...span(from.row, to.row))
      .map((inputs) => inputs.slice(...span(from.column, to.column)));
    this.show(this.isWide);
  }

  show(selected) {
    this.inputs.forEach((input) => input.parentElement.classList.toggle("is-selected", selected));
  }
}
