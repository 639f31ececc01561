// The two tabs beside the picture: pseudo-code, and the kernel's own source.
import { button, fill, h, reveal } from "./dom.js";

const PYTHON_TOKEN =
  /(#.*|""".*|"[^"]*"|\b(?:def|return|if|elif|else|for|while|in|not|and|or|is|None|True|False|continue|break)\b)/;

function highlighted(line) {
  const kind = (token) =>
    token[0] === "#" || token.startsWith('"""') ? "comment" : token[0] === '"' ? "string" : "keyword";
  return line
    .split(PYTHON_TOKEN)
    .map((part, place) => (place % 2 ? h(`span.${kind(part)}`, {}, part) : part));
}

export class Listing {
  constructor(onSwitch) {
    this.tab = "steps";
    const tab = (name, label) =>
      button(
        label,
        () => {
          this.tab = name;
          onSwitch();
        },
        { "data-tab": name },
      );
    this.tabs = [tab("steps", "Steps"), tab("source", "Python source")];
    this.file = h("span.file");
    this.body = h("div.scroller", { tabindex: 0, role: "group", "aria-label": "Code" });
    this.element = h("div.listing", {}, h("div.tabs", {}, this.tabs, this.file), this.body);
  }

  /** While a question stands, no line is marked: the next one would give the answer away. */
  show(course, frame, isAsking) {
    this.element.hidden = frame.code === undefined && !frame.source;
    const isSource = this.tab === "source" || frame.code === undefined;
    for (const tab of this.tabs)
      tab.setAttribute("aria-pressed", (tab.dataset.tab === "source") === isSource);
    this.element.classList.toggle("source", isSource);
    const listed = isSource ? course.sources[frame.source?.[0]] : course.codes[frame.code];
    if (listed !== this.listed || !listed)
      fill(this.body, isSource ? this.source(listed) : this.steps(listed));
    this.listed = listed;
    this.file.textContent = isSource ? (listed?.file ?? "") : "";
    const current = isAsking ? [] : isSource ? (frame.source?.[1] ?? []) : [frame.line];
    this.body.querySelectorAll("li").forEach((line, place) => {
      line.classList.toggle("now", current.includes(place));
      line.ariaCurrent = current.includes(place) ? "step" : null;
    });
  }

  scrollToNews() {
    reveal(this.body, this.body.querySelector(".now"), 44);
    reveal(this.body, this.body.querySelector(".source .now")?.nextElementSibling?.nextElementSibling, 0);
  }

  steps(lines) {
    const item = (line) =>
      h("li", {}, h("span", { style: `margin-left:${line.search(/\S/) * 0.5}em` }, line.trim()));
    return h("ol", {}, lines.map(item));
  }

  source(listed) {
    if (!listed) return h("p.nothing", {}, "This step explains; no line of the kernel runs in it.");
    const lines = listed.lines.map((line) => h("li", {}, h("span", {}, highlighted(line))));
    return h("ol", {}, lines);
  }
}
