// First, back, play, forward, last, the scrubber, the chapters and their keys.
import { button, fill, h, select } from "./dom.js";

const ICONS = {
  first: "M4 4h2v12H4zM16 4v12l-9-6z",
  back: "M14 3.5 7.5 10l6.5 6.5-1.7 1.7L4.1 10l8.2-8.2z",
  play: "M6 3v14l11-7z",
  pause: "M5 4h4v12H5zM11 4h4v12h-4z",
  forward: "M6 3.5l6.5 6.5L6 16.5l1.7 1.7 8.2-8.2-8.2-8.2z",
  last: "M14 4h2v12h-2zM4 4v12l9-6z",
};
const icon = (name) =>
  h("svg", { viewBox: "0 0 20 20", "aria-hidden": "true" }, h("path", { d: ICONS[name] }));
const SPEEDS = [0.5, 1, 2, 4, 8].map((speed) => [String(speed), `${speed}×`]);

export class Transport {
  constructor(player) {
    this.player = player;
    const control = (name, label, action) =>
      button(icon(name), action, { "aria-label": label, title: label });
    this.playButton = button("", () => this.toggle(), { class: "primary" });
    this.scrubber = h("input", { type: "range", min: 1, "aria-label": "Step" });
    this.scrubber.addEventListener("input", () => this.jump(this.scrubber.value - 1));
    this.counter = h("span.counter");
    this.speed = select("Speed", SPEEDS, "1", () => this.timer && this.schedule());
    this.everyStep = button("Every step", () => player.showEveryStep(!player.everyStep), {
      class: "every",
      title: "Unfold the repeats",
    });
    this.chapters = h("nav.chapters", { "aria-label": "Chapters" });
    this.element = h(
      "div.transport",
      {},
      control("first", "First step", () => this.jump(0)),
      control("back", "Back", () => this.back()),
      this.playButton,
      control("forward", "Forward", () => this.forward()),
      control("last", "Last step", () => this.jump(Infinity)),
      [this.scrubber, this.counter, this.everyStep, this.speed],
    );
    this.pause();
  }

  listChapters(chapters) {
    fill(
      this.chapters,
      chapters.map(({ title, start }) => button(title, () => this.jump(start))),
    );
    this.chapters.hidden = chapters.length < 2;
  }

  show() {
    const { index, frames, chapters } = this.player;
    this.element.hidden = frames.length < 2;
    Object.assign(this.scrubber, { max: frames.length, value: index + 1 });
    this.counter.textContent = `${index + 1} / ${frames.length}`;
    this.everyStep.ariaPressed = this.player.everyStep;
    chapters.forEach(({ start, end }, place) => {
      const tab = this.chapters.children[place];
      tab.ariaCurrent = start <= index && index < end ? "step" : null;
      if (tab.ariaCurrent && tab !== this.tab) this.centre((this.tab = tab));
      tab.style.setProperty("--done", Math.min(Math.max((index + 1 - start) / (end - start), 0), 1));
    });
  }

  /** On a narrow screen the chapters scroll. */
  centre(tab) {
    const [strip, inside] = [this.chapters, tab].map((element) => element.getBoundingClientRect());
    this.chapters.scrollLeft += inside.left - strip.left - (strip.width - inside.width) / 2;
  }

  jump(index) {
    this.pause();
    this.player.go(index);
  }

  back() {
    this.jump(this.player.index - (this.player.asking ? 0 : 1));
  }

  forward() {
    this.pause();
    this.player.advance();
  }

  toggle() {
    if (this.timer) return this.pause();
    if (this.player.isAtEnd) this.player.go(0);
    else this.player.advance();
    this.schedule();
  }

  /** A longer sentence stays for longer. */
  schedule() {
    this.pause();
    if (this.player.isAtEnd || this.player.asking) return;
    const delay = (900 + 22 * this.player.frame.text.length) / Number(this.speed.value);
    this.timer = setTimeout(() => {
      this.player.advance();
      this.schedule();
    }, delay);
    fill(this.playButton, icon("pause"), "Pause");
  }

  pause() {
    if (this.timer === null) return;
    clearTimeout(this.timer);
    this.timer = null;
    fill(this.playButton, icon("play"), "Play");
  }

  /** Keys work wherever the focus is, unless the focused control has its own use for them. */
  hear(event) {
    const target = event.composedPath()[0];
    const isPage = event.key.startsWith("Page");
    const isTaken = target.matches?.(
      isPage ? "textarea" : "input:not([type=range]), .slider input, textarea, select",
    );
    const presses = event.key === " " && target.matches?.("button, a, summary, [role=button]");
    if (isTaken || presses || this.element.hidden || event.ctrlKey || event.metaKey || event.altKey) return;
    const action = {
      ArrowRight: () => this.forward(),
      PageDown: () => this.forward(),
      ArrowLeft: () => this.back(),
      PageUp: () => this.back(),
      Home: () => this.jump(0),
      End: () => this.jump(Infinity),
      " ": () => this.toggle(),
    }[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  }
}
