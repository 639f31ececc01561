// Choosing the pair for a query: from two lists, from suggestions, or by clicking two nodes.
import { button, fill, h, select } from "./dom.js";

export class PairPicker {
  constructor(onPair) {
    this.onPair = onPair;
    this.element = h("div.picker");
  }

  /** With a course that stands alone, only the pairs that it holds can be asked. */
  offer(course, pair, canAskAnything) {
    this.first = null;
    this.isOpen = canAskAnything || Object.keys(course.queries).length === course.labels?.length ** 2;
    if (!pair) return;
    this.labels = course.labels;
    const nodes = course.labels.map((label, id) => [String(id), label]);
    const menu = (label, end) =>
      select(label, nodes, pair[end], (id) => this.onPair(pair.with(end, Number(id))));
    const example = (each) =>
      button(each.map((id) => course.labels[id]).join(" ⇒ "), () => this.onPair(each));
    const focused = this.element.getRootNode().activeElement;
    const place = [...this.element.children].indexOf(focused);
    this.hint = h("span.hint", { "aria-live": "polite" }, "or click two nodes.");
    fill(
      this.element,
      this.isOpen && [
        h("span", {}, "Does"),
        menu("From", 0),
        h("span", {}, "reach"),
        menu("To", 1),
        h("span", {}, "?"),
        this.hint,
      ],
      h("span.hint.examples", {}, "Try:"),
      course.suggested.map(example),
    );
    this.element.children[place]?.focus();
  }

  accepts(key) {
    return this.isOpen && key?.[0] === "n" && Number(key.slice(1)) < this.labels.length;
  }

  click(key) {
    const node = Number(key.slice(1));
    if (this.first !== null) return this.onPair([this.first, node]);
    this.first = node;
    fill(this.hint, "From ", h("b.name", {}, this.labels[node]), ": now click the second node.");
  }
}
