// The player. The app's component and an exported file both call `mount`; see ui/payload.py.
import { button, fill, h, saveFile } from "./dom.js";
import { Editor } from "./editor.js";
import { Glossary } from "./glossary.js";
import { Listing } from "./listing.js";
import { readColours, standsOnDark } from "./looks.js";
import { PairPicker } from "./picker.js";
import { Quiz } from "./predict.js";
import { Stage } from "./stage.js";
import { chaptersOf, keepPositions, unfold, withoutOverlays } from "./timeline.js";
import { Toolbar } from "./toolbar.js";
import { Transport } from "./transport.js";

/** Show `data` in `parent`, in the player that is there if there is one. `send` asks Python. */
export function mount(parent, data, send = null) {
  const player = parent.querySelector(".player")?.player ?? new Player(parent);
  player.askPython = send;
  player.load(data);
  return player;
}

class Player {
  constructor(parent) {
    this.quiz = new Quiz();
    this.glossary = new Glossary();
    this.listing = new Listing(() => this.render());
    this.stage = new Stage(this, this.listing.element);
    this.transport = new Transport(this);
    this.toolbar = new Toolbar(this);
    this.editor = new Editor(this);
    this.picker = new PairPicker((pair) => this.ask(pair));
    Object.assign(this, { isEditing: false, largestScale: 1.3, asking: null });
    this.header = h("header");
    this.footer = h("footer");
    this.problem = h("p.problem", { role: "alert" });
    this.sentence = h("p.sentence", { "aria-live": "polite", "aria-atomic": "true" });
    this.choices = h("div.choices");
    const leave = button("Leave", () => this.present(false), { class: "leave" });
    this.lesson = h("div.lesson", {}, h("div.top", {}, this.transport.chapters, leave), [
      this.picker.element,
      this.stage.element,
      h("div.narration", {}, this.sentence, this.choices),
      this.transport.element,
    ]);
    const screen = h(
      "div.screen",
      {},
      this.header,
      this.toolbar.element,
      this.problem,
      this.lesson,
      this.editor.element,
    );
    this.element = h("div.player", {}, screen, this.footer, this.glossary.element);
    this.element.player = this;
    parent.append(this.element);
    this.listen();
    this.followTheme();
  }

  listen() {
    this.listening = new AbortController();
    const on = (target, type, listener) =>
      target.addEventListener(type, listener, { signal: this.listening.signal });
    on(document, "keydown", (event) => {
      if (event.key === "Escape") {
        this.toolbar.close();
        this.glossary.close();
        this.present(false);
      } else if (!this.isEditing && this.element.isConnected) this.transport.hear(event);
    });
    on(document, "fullscreenchange", () => document.fullscreenElement || this.present(false));
    // Clicked buttons and menus give up the focus, so that the keys go on stepping and playing.
    on(this.element, "mousedown", (event) => {
      this.usedPointer = true;
      if (!event.target.closest("button")) return;
      event.preventDefault();
      this.element.getRootNode().activeElement?.blur();
    });
    on(this.element, "keydown", () => (this.usedPointer = false));
    this.element.addEventListener(
      "change",
      ({ target }) => this.usedPointer && target.matches("select") && target.blur(),
      true,
    );
    // Streamlit announces no change of theme, nor that it has left the page for good.
    this.watch = setInterval(() => (this.element.isConnected ? this.followTheme() : this.destroy()), 400);
  }

  followTheme() {
    const isDark = standsOnDark(this.element);
    if (isDark === this.isDark) return;
    this.isDark = isDark;
    this.element.classList.toggle("dark", isDark);
    this.colours = readColours(this.element);
    if (this.frames) this.render();
  }

  load(data) {
    const old = this.data;
    this.data = data;
    this.element.classList.remove("busy");
    this.element.dataset.mode = data.mode;
    this.element.style.setProperty("--height", data.height ? `${data.height}px` : "");
    this.problem.textContent = data.problem ?? "";
    if (data.file && data.file.id !== old?.file?.id)
      saveFile(data.file.name, new Blob([data.file.text], { type: "text/html" }));
    if (data.lesson && data.lesson.slug !== old?.lesson?.slug) this.introduce(data.lesson);
    if (data.mode === "lesson") this.toolbar.load(data);
    if (data.id !== old?.id) this.start(data, old);
    else if (this.wanted && this.wanted in data.course.queries) this.extend(data.course);
    if (data.app) this.editor.load(data.app, data.graphId);
    this.render();
  }

  introduce({ title, intro, costs, citation, glossary }) {
    this.glossary.learn(glossary);
    fill(this.header, h("h1", {}, title), h("p", {}, this.glossary.linked(intro)));
    fill(
      this.footer,
      costs && h("p", {}, h("b", {}, "Costs. "), this.glossary.linked(costs)),
      h("p", {}, citation),
    );
  }

  /** A new course. After an edit or a change of option the learner stays in the same chapter. */
  start(data, old) {
    const stays = old && (data.app?.isEdit || data.graphId === old.graphId);
    const place = data.place ?? (stays && this.index > 0 ? { chapter: this.frame.chapter, step: 1 } : null);
    if (old && data.app?.isEdit) keepPositions(this.course, data.course);
    this.course = data.course;
    this.lessonFrames = unfold(this.course.frames);
    this.quiz.answers.clear();
    this.stage.clear();
    this.transport.pause();
    this.usePair(this.course.pair);
    const chapter = this.chapters.find(({ title }) => title === place?.chapter);
    this.index = chapter ? Math.min(chapter.start + place.step, chapter.end) - 1 : 0;
  }

  /** The same course, with the query that was asked for. */
  extend(course) {
    if (this.data.app?.isEdit) keepPositions(this.course, course);
    this.course = course;
    this.stage.clear();
    this.ask(this.wanted);
  }

  usePair(pair) {
    Object.assign(this, { pair, wanted: null, asking: null });
    this.frames = [...this.lessonFrames, ...(pair ? unfold(this.course.queries[pair]) : [])];
    this.chapters = chaptersOf(this.frames);
    this.transport.listChapters(this.chapters);
    this.picker.offer(this.course, pair, Boolean(this.askPython));
  }

  ask(pair) {
    if (pair in this.course.queries) {
      this.usePair(pair);
      this.transport.jump(this.lessonFrames.length);
    } else {
      this.wanted = pair;
      this.send({ type: "pair", pair });
    }
  }

  send(action) {
    this.element.classList.add("busy");
    this.askPython(action);
  }

  get frame() {
    return this.frames[this.index];
  }

  get chapter() {
    return this.chapters.find(({ end }) => this.index < end);
  }

  get isAtEnd() {
    return this.index === this.frames.length - 1;
  }

  get isInQuery() {
    return this.index >= this.lessonFrames.length;
  }

  go(index) {
    this.index = Math.min(Math.max(index, 0), this.frames.length - 1);
    this.asking = null;
    this.render();
  }

  /** One step on, unless a question comes first; going on past a question skips it. */
  advance() {
    const next = this.frames[this.index + 1];
    if (this.asking) return this.answer(null);
    if (!this.quiz.isOpen(next)) return this.go(this.index + 1);
    this.asking = next;
    this.render();
  }

  answer(key) {
    const hadFocus = this.choices.matches(":focus-within");
    this.quiz.answers.set(this.asking, key);
    this.go(this.index + 1);
    if (hadFocus) this.transport.element.querySelector("[aria-label=Forward]").focus();
  }

  predict(isOn) {
    this.quiz.isOn = isOn;
    this.quiz.answers.clear();
    this.go(this.index);
  }

  edit(isEditing) {
    this.isEditing = isEditing;
    this.editor.finishing = false;
    this.transport.pause();
    this.render();
  }

  present(isOn) {
    if (isOn === this.element.classList.contains("presenting")) return;
    this.element.classList.toggle("presenting", isOn);
    this.largestScale = isOn ? 2.4 : 1.3;
    if (isOn)
      this.element.requestFullscreen?.().catch(() => {}); // refused: the window is filled
    else if (document.fullscreenElement) document.exitFullscreen();
    this.edit(false);
  }

  canPick(key) {
    return this.asking ? this.quiz.accepts(this.asking, key) : this.isInQuery && this.picker.accepts(key);
  }

  pick(key) {
    if (!this.canPick(key)) return;
    if (this.asking) return this.answer(key);
    this.picker.click(key);
    if (this.picker.first !== null) this.render();
  }

  light(key) {
    this.stage.light(key);
  }

  render() {
    const { frame, asking, quiz } = this;
    this.lesson.hidden = this.isEditing;
    this.editor.element.hidden = !this.isEditing;
    this.toolbar.show();
    this.glossary.close();
    if (this.isEditing) return this.editor.show();
    this.transport.show();
    this.picker.element.hidden = !this.isInQuery;
    this.listing.show(this.course, frame, Boolean(asking));
    this.sentence.parentElement.classList.toggle("asking", Boolean(asking));
    if (asking)
      fill(this.sentence, h("strong", {}, "Predict: "), this.glossary.linked(asking.question.prompt));
    else if (frame.text)
      fill(
        this.sentence,
        quiz.verdict(frame),
        this.glossary.linked(frame.text),
        this.isAtEnd && quiz.summary(),
      );
    fill(
      this.choices,
      asking &&
        quiz.choices(
          asking,
          (key) => this.answer(key),
          () => this.answer(null),
        ),
    );
    const picked = this.isInQuery && this.picker.first !== null ? [`n${this.picker.first}`] : null;
    const focus = asking ? asking.question.focus : picked;
    this.stage.show(
      asking ? withoutOverlays(frame.state) : frame.state,
      focus ? frame.state : frame.before,
      focus,
    );
    this.listing.scrollToNews();
  }

  destroy() {
    clearInterval(this.watch);
    this.listening.abort();
    this.transport.pause();
    this.stage.clear();
    this.editor.stage.clear();
    this.element.remove();
  }
}
