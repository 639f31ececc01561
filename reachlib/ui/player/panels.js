// The panels other than the graph. See lessons/kit/panels.py for what each state holds.
import { arrange, fill, h, reveal, rich, unmarked } from "./dom.js";

const same = (a, b) => a === b || JSON.stringify(a) === JSON.stringify(b);
const percent = (part, whole) => `${(100 * part) / (whole || 1)}%`;

class PanelView {
  constructor(key, host) {
    this.host = host;
    this.element = h("div.scroller", { tabindex: 0, role: "group" });
    this.element.addEventListener("pointerover", (event) => host.light(this.keyAt(event)));
    this.element.addEventListener("pointerleave", () => host.light(null));
    this.element.addEventListener(
      "click",
      (event) => this.keyAt(event) && host.pick(this.keyAt(event), this),
    );
  }

  keyAt(event) {
    return event.target.closest("[data-key]")?.dataset.key ?? null;
  }

  show(state, before, focus) {
    this.element.setAttribute("aria-label", unmarked(state.title));
    this.render(state, before, focus);
    this.state = state;
  }

  /** After every panel has changed, so that the browser lays the page out only once. */
  scrollToNews() {
    reveal(this.element, this.element.querySelector(".now") ?? this.element.querySelector(".changed"));
  }

  light(key) {
    this.element.querySelectorAll(".lit").forEach((item) => item.classList.remove("lit"));
    if (key?.[0] === "n") this.element.querySelector(`[data-key="${key}"]`)?.classList.add("lit");
  }

  rolesIn() {
    return [];
  }

  destroy() {}
}

/** Mark an item as in focus, or as new since the step before. */
function flagged(element, key, focus, isChanged) {
  element.dataset.key = key;
  element.classList.toggle("now", focus.includes(key));
  element.classList.toggle("changed", Boolean(isChanged));
  return element;
}

export class TableView extends PanelView {
  render(state, before, focus) {
    if (!same(state.columns, this.state?.columns)) {
      this.body = h("tbody");
      this.rows = new Map();
      const heads = state.columns.map((column) => h("th", { scope: "col" }, rich(column)));
      fill(this.element, h("table.rows", {}, h("thead", {}, h("tr", {}, heads)), this.body));
    }
    const rows = state.order.map((key) => {
      const cells = state.rows[key];
      const changed = cells.map(([text], place) => before && text && text !== before.rows[key]?.[place]?.[0]);
      const look = JSON.stringify([cells, changed]);
      if (this.rows.get(key)?.look !== look) this.rows.set(key, { look, row: this.row(cells, changed) });
      return flagged(this.rows.get(key).row, key, focus, false);
    });
    arrange(this.body, rows);
    this.body.classList.toggle("much-changed", this.body.querySelectorAll(".changed").length > 5);
  }

  row(cells, changed) {
    const cell = ([text, tone], place) =>
      h(
        `${place || !text ? "td" : "th"}.${tone}${changed[place] ? ".changed" : ""}`,
        { scope: !place && text && "row" },
        rich(text),
      );
    return h("tr", {}, cells.map(cell));
  }

  rolesIn(state) {
    return Object.values(state.rows).flatMap((cells) => cells.map((cell) => cell[1]));
  }
}

export class BarsView extends PanelView {
  render(state, before, focus) {
    const [first, length, lanes] = state.axis;
    const over = (start, end) =>
      `left:${percent(start - first, length)};width:${percent(end - start, length)}`;
    const bars = Object.entries(state.bars).map(([key, [start, end, lane, label, tone, isBracket]]) => {
      const style = `${over(start, end)};top:${percent(lane, lanes)};height:${percent(1, lanes)}`;
      const title = `${unmarked(label)}: ${start} to ${end - 1}`;
      const bar = h(
        `div.bar.${tone}.${isBracket ? "bracket" : "filled"}`,
        { style, title },
        h("span", {}, rich(label)),
      );
      return flagged(bar, key, focus, before && !same(before.bars[key], state.bars[key]));
    });
    const marks = Object.values(state.marks).map(([at, tone]) =>
      h(`div.band.${tone}`, { style: over(at, at + 1) }),
    );
    const every = Math.ceil(length / 24);
    const ticks = Array.from({ length }, (_, slot) =>
      h("span", {}, slot % every ? "" : String(first + slot)),
    );
    const style = `height:${lanes > 10 ? 5 : Math.min(lanes * 1.35, 9.5)}em;--slots:${length}`;
    fill(
      this.element,
      h(`div.lanes${lanes > 10 ? ".thin" : ""}`, { style }, marks, bars),
      h("div.ticks", {}, ticks),
    );
  }

  rolesIn(state) {
    return [
      ...Object.values(state.bars).map((bar) => bar[4]),
      ...Object.values(state.marks).map((mark) => mark[1]),
    ];
  }
}

const CELL_SIGNS = {
  faded: "·",
  active: "○",
  chosen: "•",
  loose: "■",
  key: "◆",
  yes: "✓",
  no: "✕",
  plain: "•",
};

export class MatrixView extends PanelView {
  render(state, before, focus) {
    if (!same(state.heads, this.state?.heads)) this.build(state.heads);
    const changed = Object.keys(state.cells).filter(
      (key) => before && before.cells[key] !== state.cells[key],
    );
    const marked = new Set(focus.some((key) => this.cells.has(key)) || changed.length > 24 ? focus : changed);
    for (const [key, cell] of this.cells) {
      const tone = state.cells[key];
      const look = `${tone ? `filled ${tone}` : ""}${marked.has(key) ? " now" : ""}`;
      if (cell.className !== look)
        Object.assign(cell, { className: look, textContent: CELL_SIGNS[tone] ?? "" });
    }
    for (const row of this.element.querySelectorAll("tbody tr")) flagged(row, row.dataset.key, focus, false);
  }

  build(heads) {
    this.cells = new Map();
    const cell = (key) => this.cells.set(key, h("td")).get(key);
    const head = (name, scope) => h("th", { scope, title: name }, h("span", {}, name));
    const rows = heads.map(([row, name]) =>
      h(
        "tr",
        { "data-key": `n${row}` },
        head(name, "row"),
        heads.map(([column]) => cell(`e${row}>${column}`)),
      ),
    );
    const top = h(
      "tr",
      {},
      h("td"),
      heads.map(([, name]) => head(name, "col")),
    );
    const isWordy = heads.some(([, name]) => name.length > 2);
    const style = `--count:${heads.length + (isWordy ? 5 : 1.5)}`;
    this.element.classList.add("square");
    fill(
      this.element,
      h(`table.matrix${isWordy ? ".wordy" : ""}`, { style }, h("thead", {}, top), h("tbody", {}, rows)),
    );
  }

  rolesIn(state) {
    return Object.values(state.cells);
  }
}

export class ChipsView extends PanelView {
  render(state, before, focus) {
    const chips = state.order.map((key) => {
      const [text, tone] = state.chips[key];
      return flagged(
        h(`li.filled.${tone}`, {}, rich(text)),
        key,
        focus,
        before && before.chips[key]?.[0] !== text,
      );
    });
    fill(this.element, h("ul.chips", {}, chips.length ? chips : h("li.nothing", {}, state.empty)));
  }

  rolesIn(state) {
    return Object.values(state.chips).map((chip) => chip[1]);
  }
}

export class TallyView extends PanelView {
  render(state, before, focus) {
    const most = state.most || Math.max(...Object.values(state.amounts).map((amount) => amount[1]));
    const rows = state.order.map((key) => {
      const [label, value, text, tone] = state.amounts[key];
      const bar = h(`div.amount.${tone}`, {
        style: `width:${percent(Math.min(value, most), most)}`,
        hidden: !value,
      });
      const figure = h(
        before && !same(before.amounts[key], state.amounts[key]) ? "td.changed" : "td",
        {},
        rich(text),
      );
      return flagged(
        h("tr", {}, h("th", { scope: "row" }, rich(label)), h("td.track", {}, bar), figure),
        key,
        focus,
      );
    });
    fill(this.element, h("table.tally", {}, h("tbody", {}, rows)));
  }
}
