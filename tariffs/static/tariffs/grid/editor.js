// Wires the price grid to the keyboard, the mouse, the clipboard and the server.

import { Cells } from "./cells.js";
import { readBlock } from "./prices.js";
import { Selection, locate, neighbour, nextToType } from "./selection.js";

const ARROWS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

const form = document.getElementById("grid");
const part = (name) => document.getElementById(`grid-${name}`);
const cells = new Cells(form);
const selection = new Selection();
let saving = false;

function onCell(type, handle) {
  form.addEventListener(type, (event) => event.target.dataset?.cell && handle(event, event.target));
}

function recount() {
  part("count").textContent = cells.changed.length;
  part("confirm").hidden = true;
}

function write(pairs) {
  cells.write(pairs);
  recount();
}

function settle(input) {
  if (input.dataset?.cell && cells.isBeingTyped(input)) write([[input, input.value]]);
}

function goTo(input) {
  if (!input) return;
  if (!input.offsetParent) {
    part("area").value = "";
    part("all-rows").checked ||= input.closest("tr").hidden;
    applyFilters();
  }
  input.focus({ preventScroll: true });
  input.select();
  input.scrollIntoView({ block: "nearest", inline: "nearest" });
}

function applyFilters() {
  const area = part("area").value;
  for (const section of form.querySelectorAll("[data-area]")) {
    section.hidden = area !== "" && section.dataset.area !== area;
  }
  for (const row of form.querySelectorAll("[data-spare]")) row.hidden = !part("all-rows").checked;
}

function complain(message, problems = {}) {
  const box = part("problems");
  const items = Object.entries(problems).map(([address, text]) => {
    const input = cells.byAddress.get(address);
    const [item, jump] = [document.createElement("li"), document.createElement("button")];
    Object.assign(jump, { type: "button", textContent: input.getAttribute("aria-label") });
    jump.addEventListener("click", () => goTo(input));
    item.append(jump, ` – ${text}`);
    input.parentElement.classList.add("is-refused");
    return item;
  });
  box.hidden = !message;
  box.querySelector("p").textContent = message;
  box.querySelector("ul").replaceChildren(...items);
}

// Left and right move the caret while a value is being edited, and leave the cell at its ends.
function leavesCell(input, right) {
  const { selectionStart: start, selectionEnd: end, value } = input;
  return end - start === value.length || (start === end && start === (right > 0 ? value.length : 0));
}

function handleKey(event, input) {
  const command = event.ctrlKey || event.metaKey;
  if (event.key in ARROWS && !command && !event.altKey) {
    const [down, right] = ARROWS[event.key];
    if (right && !leavesCell(input, right)) return false;
    if (!event.shiftKey) goTo(neighbour(input, down, right, "form"));
    else selection.extend(neighbour(selection.end, down, right, "table") ?? selection.end);
  } else if (event.key === "Enter") {
    settle(input);
    goTo(event.shiftKey ? neighbour(input, -1, 0, "form") : nextToType(input));
  } else if (event.key === "Escape") {
    cells.restore(input);
    recount();
    input.select();
  } else if (["Delete", "Backspace"].includes(event.key) && selection.isWide) {
    write(selection.inputs.map((each) => [each, ""]));
  } else if (command && event.key.toLowerCase() === "z") {
    settle(input);
    goTo(cells.undo());
    recount();
  } else {
    return false;
  }
  return true;
}

// A first row that names the area's groups says which column goes where.
function placed(block, corner) {
  const { rows, row, column } = locate(corner);
  const headings = [...corner.closest("table").querySelectorAll("thead th[scope]")];
  const symbols = headings.map((heading) => heading.textContent);
  const named = block[0].map((text) => symbols.indexOf(text.trim()));
  const hasHeader = block.length > 1 && !named.includes(-1);
  return (hasHeader ? block.slice(1) : block).flatMap((texts, down) =>
    texts.map((text, right) => [rows[row + down]?.[hasHeader ? named[right] : column + right], text]),
  );
}

function paste(event, input) {
  const block = readBlock(event.clipboardData.getData("text/plain"));
  const isSingle = block.flat().length === 1;
  const isPartOfText = input.selectionEnd - input.selectionStart < input.value.length;
  if (isSingle && !selection.isWide && isPartOfText) return;
  event.preventDefault();
  const pairs = isSingle
    ? selection.inputs.map((each) => [each, block[0][0]])
    : placed(block, selection.inputs[0]);
  if (pairs.some(([target]) => !target)) return complain(form.dataset.tooBig);
  complain("");
  write(pairs);
  input.select();
}

function copy(event) {
  if (!selection.isWide) return;
  event.preventDefault();
  const lines = selection.block.map((row) => row.map((each) => each.value.replace(/\s/g, "")));
  event.clipboardData.setData("text/plain", lines.map((line) => line.join("\t")).join("\n"));
}

async function send(confirmed) {
  const body = new FormData(form);
  const changes = cells.changed.map((input) => [
    input.dataset.cell,
    { was: input.defaultValue, text: input.value },
  ]);
  body.set("cells", JSON.stringify(Object.fromEntries(changes)));
  if (confirmed) body.set("confirmed", "yes");
  try {
    return await (await fetch(location.pathname, { method: "POST", body })).json();
  } catch {
    return { message: form.dataset.failed };
  }
}

async function save(event) {
  event.preventDefault();
  if (saving) return;
  settle(document.activeElement);
  saving = true;
  const answer = await send(event.submitter === part("confirm"));
  if (answer.next) return location.assign(answer.next);
  saving = false;
  for (const [address, theirs] of Object.entries(answer.current ?? {})) {
    const input = cells.byAddress.get(address);
    const mine = input.value;
    input.defaultValue = theirs;
    cells.put([[input, mine]]);
  }
  complain(answer.message, answer.cells);
  part("confirm").hidden = !answer.confirmable;
  goTo(cells.byAddress.get(Object.keys(answer.cells ?? {})[0]) ?? form.elements.reason);
}

onCell("focusin", (event, input) => {
  selection.start(input);
  input.select();
});
onCell("focusout", (event, input) => settle(input));
onCell("input", (event, input) => cells.mark(input));
onCell("keydown", (event, input) => handleKey(event, input) && event.preventDefault());
onCell("paste", paste);
onCell("copy", copy);
onCell("mousedown", (event, input) => {
  if (input === document.activeElement) return selection.start(input);
  event.preventDefault();
  if (event.shiftKey && document.activeElement.dataset.cell) selection.extend(input);
  else input.focus();
});
onCell("mouseover", (event, input) => {
  if (event.buttons === 1 && document.activeElement.dataset.cell) selection.extend(input);
});
form.addEventListener("submit", save);
part("area").addEventListener("change", applyFilters);
part("all-rows").addEventListener("change", applyFilters);
document.addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.key !== "s") return;
  event.preventDefault();
  form.requestSubmit(part("save"));
});
window.addEventListener("beforeunload", (event) => {
  if (!saving && cells.changed.length) event.preventDefault();
});
applyFilters();
