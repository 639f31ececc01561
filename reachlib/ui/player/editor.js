// Changing the graph, on the picture or as text. Python makes each change and reruns the lesson.
import { button, h } from "./dom.js";
import { Stage } from "./stage.js";
import { keepPositions, unfold } from "./timeline.js";

const HOW =
  "Click two nodes to add or remove the edge from the first to the second. " +
  "Click an edge to remove it, or empty space to add a node.";

export class Editor {
  constructor(player) {
    this.player = player;
    this.largestScale = 1.2;
    this.stage = new Stage(this);
    this.text = h("textarea", { id: "graph-text", spellcheck: "false" });
    this.undo = button("Undo", () => player.send({ type: "undo" }));
    this.remove = button("Remove node", () => player.send({ type: "remove_node", node: this.selected }));
    const form = h(
      "div.form",
      {},
      h(
        "label",
        { for: "graph-text" },
        "As text, a line for each node (a: b c, or Calculus: Linear Algebra, Probability) or edge (a -> b).",
      ),
      this.text,
      h(
        "div.buttons",
        {},
        button("Apply text", () => this.applyText()),
        button("Done", () => this.finish(), { class: "primary" }),
      ),
    );
    const tools = h(
      "div.buttons",
      {},
      button("Add node", () => this.pick(null)),
      this.remove,
      this.undo,
      h("span.hint", {}, HOW),
    );
    this.element = h("div.editor", { hidden: true }, h("div.drawing", {}, this.stage.element, tools), form);
  }

  get colours() {
    return this.player.colours;
  }

  load({ editor, canUndo, isEdit }, graphId) {
    this.undo.disabled = !canUndo;
    if (graphId === this.graphId) return; // refused text stays as it was typed
    if (this.course && isEdit) keepPositions(this.course, editor.course);
    Object.assign(this, { graphId, course: editor.course, applied: editor.text, selected: null });
    this.text.value = editor.text;
    this.state = unfold(this.course.frames)[0].state;
    this.stage.clear();
    if (this.finishing) this.player.edit(false);
  }

  show() {
    this.remove.disabled = this.selected === null;
    this.stage.show(this.state, {}, this.selected === null ? [] : [`n${this.selected}`]);
  }

  applyText(finishing = false) {
    this.finishing = finishing;
    this.player.send({ type: "text", text: this.text.value });
  }

  finish() {
    if (this.text.value === this.applied) this.player.edit(false);
    else this.applyText(true);
  }

  canPick() {
    return true;
  }

  pick(key) {
    const [first, second] = key?.match(/\d+/g).map(Number) ?? [];
    const selected = this.selected;
    this.selected = key?.[0] === "n" && selected === null ? first : null;
    this.finishing = false;
    if (key === null && selected === null) this.player.send({ type: "add_node" });
    else if (key?.[0] === "e") this.player.send({ type: "toggle_edge", tail: first, head: second });
    else if (key && selected !== null && selected !== first)
      this.player.send({ type: "toggle_edge", tail: selected, head: first });
    this.show();
  }

  light(key) {
    this.stage.light(key);
  }
}
