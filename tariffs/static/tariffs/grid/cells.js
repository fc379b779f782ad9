// The cells of the grid: their values, their marks, and the steps that can be undone.

import { percentText, tidy, toGrosze, toText, twelfth } from "./prices.js";

const isWeight = (input) => "blend" in input.dataset;
const tidied = (input, text) => (isWeight(input) ? text.trim() : tidy(text));
const isChanged = (input) => tidied(input, input.value) !== input.defaultValue;

export class Cells {
  constructor(form) {
    this.inputs = [...form.querySelectorAll("[data-cell]")];
    this.byAddress = new Map(this.inputs.map((input) => [input.dataset.cell, input]));
    this.slipPercent = Number(form.dataset.slipPercent);
    // An input holds what is being typed; this holds what it last settled on.
    this.settled = new Map(this.inputs.map((input) => [input, input.defaultValue]));
    this.instalments = new Map();
    this.yearly = new Map();
    this.steps = [];
    for (const input of this.inputs) {
      const column = input.closest("tr").dataset.instalment;
      if (!column) continue;
      const instalment = this.byAddress.get(input.dataset.cell.replace(/\..*/, `.${column}`));
      this.instalments.set(input, instalment);
      this.yearly.set(instalment, input);
    }
    this.inputs.forEach((input) => this.mark(input));
  }

  get changed() {
    return this.inputs.filter(isChanged);
  }

  isBeingTyped(input) {
    return input.value !== this.settled.get(input);
  }

  // Writes [input, text] pairs as one step.
  write(pairs) {
    const values = new Map(pairs.map(([input, text]) => [input, tidied(input, text)]));
    for (const [input, text] of [...values]) {
      const instalment = this.instalments.get(input);
      const grosze = toGrosze(text);
      if (!instalment || values.has(instalment) || Number.isNaN(grosze)) continue;
      if (text !== this.settled.get(input) && this.follows(instalment, input)) {
        values.set(instalment, toText(grosze && twelfth(grosze)));
      }
    }
    for (const [input, text] of values) {
      const yearly = this.yearly.get(input);
      const grosze = yearly && toGrosze(values.get(yearly) ?? yearly.value);
      if (text === "" && grosze) values.set(input, toText(twelfth(grosze)));
    }
    const before = [...values.keys()].map((input) => [input, this.settled.get(input)]);
    if (before.some(([input, text]) => text !== values.get(input))) this.steps.push(before);
    this.put(values);
  }

  // Back to the stored value, with the instalment that followed it.
  restore(input) {
    const pair = [input, this.instalments.get(input)].filter(Boolean);
    this.steps.push(pair.map((each) => [each, this.settled.get(each)]));
    this.put(pair.map((each) => [each, each.defaultValue]));
  }

  undo() {
    const step = this.steps.pop() ?? [];
    this.put(step);
    return step[0]?.[0];
  }

  put(pairs) {
    for (const [input, text] of pairs) {
      if (input.value !== text) input.value = text;
      this.settled.set(input, text);
    }
    for (const [input] of pairs) {
      this.mark(input);
      if (this.instalments.has(input)) this.mark(this.instalments.get(input));
    }
  }

  // An instalment that the editor has just typed, other than a twelfth, stays.
  follows(instalment, yearly) {
    const before = toGrosze(this.settled.get(yearly));
    const now = toGrosze(instalment.value);
    const untouched = instalment.value === instalment.defaultValue;
    return untouched || now === null || Number.isNaN(before) || now === twelfth(before);
  }

  mark(input) {
    const marks = input.parentElement.classList;
    marks.toggle("is-changed", isChanged(input));
    marks.remove("is-refused");
    if (isWeight(input)) return this.markBlend(input);
    const now = toGrosze(input.value);
    const earlier = toGrosze(input.dataset.previous ?? input.defaultValue);
    const percent = earlier && now !== null ? (100 * (now - earlier)) / earlier : 0;
    const yearly = toGrosze(this.yearly.get(input)?.value ?? "");
    const isOdd = Boolean(yearly && now) && now !== twelfth(yearly);
    marks.toggle("is-suspect", Number.isNaN(now) || Math.abs(percent) > this.slipPercent);
    marks.toggle("is-odd", isOdd);
    const hint = isOdd ? `1/12: ${toText(twelfth(yearly))}` : percent ? percentText(percent) : "";
    input.nextElementSibling.textContent = hint;
    input.title = input.dataset.previous ?? input.defaultValue;
  }

  markBlend(input) {
    const weights = this.inputs.filter((each) => each.dataset.blend === input.dataset.blend);
    const sum = weights.reduce((total, each) => total + Number(each.value.replace(",", ".")), 0);
    const total = Number(sum.toFixed(8));
    for (const each of weights) {
      each.parentElement.classList.toggle("is-suspect", total !== 1);
      const isOff = total !== 1 && !Number.isNaN(total);
      each.nextElementSibling.textContent = isOff ? `Σ ${total}`.replace(".", ",") : "";
    }
  }
}
