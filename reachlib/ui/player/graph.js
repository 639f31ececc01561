// The graph panel: vis-network draws what pyvis built, restyled at each step.
import { button, fill, h } from "./dom.js";
import { fit, reachOf } from "./geometry.js";
import { edgeOptions, FADED, nodeOptions } from "./looks.js";
import { paintOver, paintUnder } from "./paint.js";
import { endsOf, route } from "./routing.js";

const GLIDE_MS = 450;
const QUIET_ROLES = ["plain", "faded"];
const PASSING_ROLES = ["active", "key", "yes"]; // what follows one of these is usually just tidying up
const prefersStillness = () => matchMedia("(prefers-reduced-motion: reduce)").matches;

export class GraphView {
  /** `host` gives the course and the colours, and hears of pointing and clicking. */
  constructor(key, host) {
    this.key = key;
    this.host = host;
    this.canvas = h("div.canvas", { "aria-hidden": "true" });
    this.targets = h("div.targets");
    this.description = h("p.unseen");
    const zoom = (factor, label, text) => button(text, () => this.zoomBy(factor), { "aria-label": label });
    this.zoomButtons = h(
      "div.zoom",
      { hidden: true },
      zoom(1.4, "Zoom in", "+"),
      zoom(1 / 1.4, "Zoom out", "−"),
    );
    this.element = h("div.graph", {}, this.canvas, this.targets, this.description);
    this.at = new Map();
    this.drawn = new Map();
    this.buttons = new Map();
    this.zoom = 1;
    this.resizing = new ResizeObserver(() => this.state && this.draw());
    this.resizing.observe(this.element);
  }

  start() {
    const { nodes, edges, options } = this.host.course.networks[this.key];
    this.nodes = new vis.DataSet(nodes);
    this.edges = new vis.DataSet(edges);
    this.network = new vis.Network(this.canvas, { nodes: this.nodes, edges: this.edges }, options);
    this.canvas.querySelector(".vis-network").removeAttribute("tabindex");
    // Arrows stop at the outline that we draw, rather than at the bounding box of vis-network's shape.
    for (const node of Object.values(this.network.body.nodes))
      node.distanceToBorder = (_, angle) => reachOf(this.at.get(`n${node.id}`) ?? {}, angle) + 2;
    this.network.on("beforeDrawing", (pen) => this.isPlaced() && paintUnder(pen, this));
    this.network.on("afterDrawing", (pen) => {
      if (!this.isPlaced()) return;
      paintOver(pen, this);
      this.placeTargets();
    });
    this.network.on("click", ({ pointer }) =>
      this.host.pick(this.network.getEdgeAt(pointer.DOM) ?? null, this),
    );
  }

  show(state, before, focus) {
    this.state = state;
    this.marked = focus.some((key) => this.isVisible(key)) ? focus : this.changedSince(before);
    this.draw();
    this.description.textContent = this.inWords();
  }

  /** False while the panel has no room, and so has not taken up its state's layout. */
  isPlaced() {
    return this.layout === this.host.course.layouts[this.key]?.[this.state.layout];
  }

  isVisible(key, state = this.state) {
    if (key[0] === "e") return key in state.edges && endsOf(key).every((end) => this.isVisible(end, state));
    return key in state.nodes && state.nodes[key][1] !== "hidden";
  }

  /** Whether the step is about other things. What is highlighted never fades. */
  isFaded(key, { lit } = this.state, marked = this.marked) {
    if (!lit.length || marked?.includes(key)) return false;
    return key[0] === "e" ? endsOf(key).some((end) => !lit.includes(end)) : !lit.includes(key);
  }

  /** What gained a role or a note; nothing if so much did that marking it would be noise. */
  changedSince(before) {
    if (!before) return [];
    const { nodes, edges } = this.state;
    const isNews = (role, oldRole) =>
      role !== oldRole && !QUIET_ROLES.includes(role) && !PASSING_ROLES.includes(oldRole);
    const changed = [
      ...Object.keys(nodes).filter((key) => {
        const [[, role, note], [, oldRole, oldNote] = []] = [nodes[key], before.nodes[key]];
        return isNews(role, oldRole) || (note && note !== oldNote);
      }),
      ...Object.keys(edges).filter((key) => isNews(edges[key][0], before.edges[key]?.[0])),
    ];
    return changed.length <= 6 ? changed.filter((key) => !this.isFaded(key, this.state, [])) : [];
  }

  draw() {
    const [width, height] = [this.element.clientWidth, this.element.clientHeight];
    if (!width || !height) return;
    if (!this.network) this.start();
    if (this.colours !== this.host.colours) this.drawn.clear();
    this.colours = this.host.colours;
    const layout = this.host.course.layouts[this.key][this.state.layout];
    const box = `${width}×${height}×${this.host.largestScale}`;
    this.drawAfter(() => {
      if (layout !== this.layout || box !== this.box) this.refit(layout, width, height, box);
      this.restyle();
    });
  }

  /** Left alone, vis-network would draw after every single change. */
  drawAfter(change) {
    const { emitter } = this.network.body;
    emitter.emit("_blockRedraw");
    change();
    emitter.emit("_allowRedraw");
    emitter.emit("_redraw");
    // It ends each line where the arrow's head was at the drawing before, so moves take two.
    if (this.hasMoved) emitter.emit("_redraw");
    this.hasMoved = false;
  }

  refit(layout, width, height, box) {
    const glides = this.layout && layout !== this.layout && !prefersStillness();
    const from = { scale: this.fitted?.scale, spots: this.at };
    if (box !== this.box) this.network.setSize(`${width}px`, `${height}px`);
    Object.assign(this, { layout, box, zoom: 1 });
    this.fitted = fit(layout, width, height, this.host.largestScale);
    const half = { x: width / 2 / this.fitted.scale - 8, y: height / 2 / this.fitted.scale - 12 };
    Object.assign(this, route(this.fitted, layout.edges, half));
    this.captions = this.fitted.captions;
    this.zoomButtons.hidden &&= this.fitted.scale > 0.7; // once shown they stay, as they take room
    this.allowDragging();
    cancelAnimationFrame(this.gliding);
    const started = performance.now();
    const advance = () => {
      if (!this.element.clientWidth) return (this.layout = null); // it left the stage: fit it anew
      const share = glides ? Math.min(1, (performance.now() - started) / GLIDE_MS) : 1;
      this.moveFrom(from, share * share * (3 - 2 * share));
      if (share < 1) this.gliding = requestAnimationFrame(() => this.drawAfter(advance));
    };
    advance();
  }

  moveFrom(from, share) {
    const between = (old, now) => (old === undefined ? now : old + (now - old) * share);
    this.hasMoved = true;
    this.at = new Map();
    for (const [key, spot] of this.fitted.spots) {
      const old = from.spots.get(key);
      this.at.set(key, { ...spot, x: between(old?.x, spot.x), y: between(old?.y, spot.y) });
    }
    this.nodes.update([...this.at].map(([key, { x, y }]) => ({ id: Number(key.slice(1)), x, y })));
    this.network.moveTo({ position: { x: 0, y: 0 }, scale: between(from.scale, this.fitted.scale) });
  }

  /** Send vis-network only the nodes and edges whose look differs from what it has. */
  restyle() {
    const { nodes, edges } = this.host.course.networks[this.key];
    const differs = (key, look) => this.drawn.get(key) !== look && this.drawn.set(key, look);
    const opacityOf = (key) => (this.isFaded(key) ? FADED : 1);
    const [newNodes, newEdges] = [[], []];
    for (const { id } of nodes) {
      const role = this.state.nodes[`n${id}`]?.[1] ?? "hidden";
      const opacity = this.at.get(`n${id}`)?.lines ? 0 : 1; // a box is painted over it
      if (differs(`n${id}`, role + opacity))
        newNodes.push({ id, ...nodeOptions(role, this.colours, opacity) });
    }
    for (const { id } of edges) {
      let role = this.isVisible(id) ? this.state.edges[id][0] : "hidden";
      if (role === "faded" && this.marked.includes(id)) role = "fadedInFocus";
      const bend = this.bends.get(id) ?? 0;
      if (!differs(id, `${role} ${bend} ${opacityOf(id)}`)) continue;
      this.hasMoved = true;
      const smooth = {
        enabled: bend !== 0,
        type: bend > 0 ? "curvedCW" : "curvedCCW",
        roundness: Math.abs(bend),
      };
      newEdges.push({ id, smooth, ...edgeOptions(role, this.colours, opacityOf(id)) });
    }
    if (newNodes.length) this.nodes.update(newNodes);
    if (newEdges.length) this.edges.update(newEdges);
  }

  /** Where an edge's line ends: at the foot of its arrow's head. */
  endOf(edge) {
    return this.network.body.edges[edge].edgeType.toPoint;
  }

  /** An invisible button over each node, for the pointer, the finger and the keyboard. */
  placeTargets() {
    const sized = (half) => Math.max(2 * half * this.network.getScale(), 22);
    if (!this.buttons.size) {
      for (const { id, name } of this.host.course.networks[this.key].nodes) this.addTarget(`n${id}`, name);
      fill(this.targets, [...this.buttons.values()]);
    }
    for (const [key, target] of this.buttons) {
      const isPickable = this.host.canPick(key, this);
      target.hidden = !this.isVisible(key);
      target.tabIndex = isPickable ? 0 : -1;
      target.classList.toggle("pickable", isPickable);
      if (target.hidden) continue;
      const { x, y } = this.network.canvasToDOM(this.at.get(key));
      const [width, height] = [this.at.get(key).wide, this.at.get(key).tall].map(sized);
      target.style.cssText = `left:${x - width / 2}px;top:${y - height / 2}px;width:${width}px;height:${height}px`;
    }
  }

  addTarget(key, name) {
    const [point, leave] = [() => this.host.light(key), () => this.host.light(null)];
    const pointing = { onpointerenter: point, onpointerleave: leave, onfocus: point, onblur: leave };
    const target = button("", () => this.host.pick(key, this), {
      "aria-label": `Node ${name}`,
      title: name,
      "data-node": key,
      ...pointing,
    });
    this.buttons.set(key, target);
  }

  light(key) {
    if (key !== this.lit && this.fitted) this.drawAfter(() => (this.lit = key));
  }

  zoomBy(factor) {
    this.zoom = Math.min(Math.max(this.zoom * factor, 1), 8);
    const position = this.zoom === 1 ? { x: 0, y: 0 } : this.network.getViewPosition();
    this.allowDragging();
    this.network.moveTo({ position, scale: this.fitted.scale * this.zoom });
  }

  allowDragging() {
    this.network.setOptions({ interaction: { dragView: this.zoom > 1 } });
    this.element.classList.toggle("zoomed", this.zoom > 1);
  }

  rolesIn(state) {
    const { nodes, edges, regions } = state;
    const inFront = (items) =>
      Object.keys(items).filter((key) => this.isVisible(key, state) && !this.isFaded(key, state, []));
    return [
      ...inFront(nodes).map((key) => `node:${nodes[key][1]}`),
      ...inFront(edges).map((key) => `edge:${edges[key][0]}`),
      ...Object.values(regions).map((region) => `region:${region[1]}`),
    ];
  }

  /** The picture's text equivalent. */
  inWords() {
    const { nodes, edges, legend } = this.state;
    const aside = (...words) => (words.some(Boolean) ? ` (${words.filter(Boolean).join(", ")})` : "");
    const visible = (items) => Object.entries(items).filter(([key]) => this.isVisible(key));
    const nodeWords = visible(nodes).map(
      ([, [name, role, ...rest]]) => name + aside(legend[`node:${role}`], ...rest),
    );
    const edgeWords = visible(edges).map(
      ([key, [role, label]]) =>
        endsOf(key)
          .map((end) => nodes[end][0])
          .join(" to ") + aside(legend[`edge:${role}`], label),
    );
    return `Nodes: ${nodeWords.join("; ")}. Edges: ${edgeWords.join("; ") || "none"}.`;
  }

  /** The picture as it stands, on a canvas of its own, `sharpness` pixels to one on screen. */
  photograph(sharpness = 2) {
    const screen = this.canvas.querySelector("canvas");
    const own = Object.getOwnPropertyDescriptor(window, "devicePixelRatio");
    const [position, scale] = [this.network.getViewPosition(), this.network.getScale()];
    const redraw = () => {
      this.network.redraw();
      this.network.moveTo({ position, scale });
      this.network.redraw();
    };
    // vis-network takes its resolution from this property and from nothing else.
    Object.defineProperty(window, "devicePixelRatio", { value: sharpness, configurable: true });
    redraw();
    const copy = h("canvas", { width: screen.width, height: screen.height });
    copy.getContext("2d").drawImage(screen, 0, 0);
    Object.defineProperty(window, "devicePixelRatio", own);
    redraw();
    return copy;
  }

  destroy() {
    cancelAnimationFrame(this.gliding);
    this.resizing.disconnect();
    this.network?.destroy();
  }
}
