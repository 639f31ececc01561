// Arranges a frame's panels, and keeps the legend to the roles now in view.
import { arrange, fill, h, rich } from "./dom.js";
import { GraphView } from "./graph.js";
import { swatch } from "./looks.js";
import { BarsView, ChipsView, MatrixView, TableView, TallyView } from "./panels.js";
import { shownKeys } from "./timeline.js";

const VIEWS = {
  graph: GraphView,
  table: TableView,
  bars: BarsView,
  matrix: MatrixView,
  chips: ChipsView,
  tally: TallyView,
};

export class Stage {
  /** `host` gives `course`, `colours` and `largestScale`, and answers `canPick` and `pick`. */
  constructor(host, listing = null) {
    this.host = host;
    this.listing = listing;
    this.views = new Map();
    this.shown = [];
    this.areas = { main: h("div.main"), below: h("div.below"), side: h("div.stack") };
    this.legend = h("ul.legend", { "aria-label": "Legend" });
    this.side = h("div.side", {}, listing, this.areas.side);
    this.element = h(
      "div.stage",
      {},
      h("div.scene", {}, this.areas.main, this.areas.below, this.legend),
      this.side,
    );
  }

  /** Show `state`, marking what differs from `before`. A `focus` overrules each panel's own. */
  show(state, before = {}, focus = null) {
    for (const [area, element] of Object.entries(this.areas)) {
      arrange(
        element,
        state[area].map((key) => this.framed(key, state.panels[key])),
      );
    }
    this.side.hidden = !state.side.length && (this.listing?.hidden ?? true);
    const keys = shownKeys(state);
    const wereShown = shownKeys(before);
    this.shown = keys.map((key) => this.views.get(key));
    this.showLegend(keys.map((key) => [this.views.get(key), state.panels[key]]));
    // Graphs go last: they measure the room that the other panels leave.
    for (const key of [...keys].sort((a, b) => a.startsWith("graph") - b.startsWith("graph"))) {
      const panel = state.panels[key];
      this.views
        .get(key)
        .show(panel, wereShown.includes(key) ? before.panels[key] : null, focus ?? panel.focus);
    }
    for (const view of this.shown) view.scrollToNews?.();
  }

  framed(key, { kind, title, weight }) {
    if (!this.views.has(key)) {
      const view = new VIEWS[kind](key, this.host);
      view.caption = h("figcaption");
      view.figure = h(`figure.is-${kind}`, {}, view.caption, view.zoomButtons, view.element);
      this.views.set(key, view);
    }
    const view = this.views.get(key);
    if (view.title !== title) fill(view.caption, rich((view.title = title)));
    view.figure.style.setProperty("--weight", weight);
    return view.figure;
  }

  showLegend(panels) {
    const entries = new Map();
    for (const [view, state] of panels) {
      const inView = new Set(view.rolesIn(state));
      for (const [key, words] of Object.entries(state.legend)) {
        if (inView.has(key)) entries.set(`${key} ${words}`, [key, words]);
      }
    }
    const listed = [...entries.keys()].join();
    if (listed === this.legendShown) return;
    this.legendShown = listed;
    fill(
      this.legend,
      [...entries.values()].map(([key, words]) => h("li", {}, swatch(key), h("span", {}, rich(words)))),
    );
  }

  get graphs() {
    return this.shown.filter((view) => view instanceof GraphView);
  }

  light(key) {
    for (const view of this.shown) view.light(key);
  }

  /** Forget every view, as a new course needs new ones. */
  clear() {
    for (const view of this.views.values()) view.destroy();
    this.views.clear();
    this.shown = [];
  }
}
