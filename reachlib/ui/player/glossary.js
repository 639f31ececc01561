// Turns the first use of each glossary term in a text into a button that shows its definition.
import { fill, h, rich } from "./dom.js";

export class Glossary {
  constructor() {
    this.element = h("div.definition", { role: "status", hidden: true });
  }

  learn(terms) {
    this.terms = new Map(
      Object.entries(terms).map(([term, meaning]) => [term.toLowerCase(), [term, meaning]]),
    );
    const escaped = [...this.terms.keys()].map((term) => term.replace(/[.*+?^${}()|[\]\\]/g, "\\$&"));
    const longestFirst = escaped.sort((a, b) => b.length - a.length).join("|");
    // The letter before a term is captured, as Safari has no lookbehind before 16.4.
    this.pattern = new RegExp(`(^|[^\\w-])((?:${longestFirst || "(?!)"})s?)(?![\\w-])`, "i");
  }

  linked(text) {
    const seen = new Set();
    const link = (words) => {
      const entry = this.terms.get(words.toLowerCase()) ?? this.terms.get(words.toLowerCase().slice(0, -1));
      if (seen.has(entry)) return words;
      seen.add(entry);
      const [open, close] = [(event) => this.open(event.currentTarget, ...entry), () => this.close()];
      const events = {
        onpointerenter: open,
        onfocus: open,
        onclick: open,
        onpointerleave: close,
        onblur: close,
      };
      return h("span.term", { role: "button", tabindex: 0, ...events }, words);
    };
    return rich(text, (part) =>
      part.split(this.pattern).map((words, place) => (place % 3 === 2 ? link(words) : words)),
    );
  }

  open(anchor, term, meaning) {
    fill(this.element, h("b", {}, `${term}: `), meaning).hidden = false;
    const [frame, at] = [this.element.parentElement, anchor].map((element) =>
      element.getBoundingClientRect(),
    );
    const left = Math.max(0, Math.min(at.left - frame.left, frame.width - this.element.offsetWidth));
    const isLow = at.top - frame.top > frame.height / 2;
    const top = isLow ? at.top - frame.top - this.element.offsetHeight - 6 : at.bottom - frame.top + 6;
    this.element.style.cssText = `left:${left}px;top:${top}px`;
  }

  close() {
    this.element.hidden = true;
  }
}
