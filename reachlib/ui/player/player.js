// The player. The app's component and an exported file both call `mount`; see ui/payload.py.
import { AddressBar } from "./address.js";
import { button, fill, h, saveFile } from "./dom.js";
import { Editor } from "./editor.js";
import { Glossary } from "./glossary.js";
import { Listing } from "./listing.js";
import { readColours, standsOnDark } from "./looks.js";
import { Phone } from "./phone.js";
import { PairPicker } from "./picker.js";
import { Quiz } from "./predict.js";
import { Slider } from "./slider.js";
import { Stage } from "./stage.js";
import {
  anchored,
  chaptersOf,
  frameAt,
  inView,
  keepPositions,
  placeOf,
  standIn,
  unfold,
} from "./timeline.js";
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
    Object.assign(this, { isEditing: false, largestScale: 1.3, asking: null, everyStep: false });
    this.slider = new Slider(() => this.render());
    this.header = h("header");
    this.footer = h("footer");
    this.problem = h("p.problem", { role: "alert" });
    this.sentence = h("p.sentence", { "aria-live": "polite", "aria-atomic": "true" });
    this.choices = h("div.choices");
    // The toolbar is out of sight while presenting, so the room is asked from here.
    this.askRoom = button("Predict", () => this.predict(!this.quiz.isOn));
    const onStage = h(
      "div.on-stage",
      {},
      this.askRoom,
      button("Leave", () => this.present(false)),
    );
    this.lesson = h("div.lesson", {}, h("div.top", {}, this.transport.chapters, onStage), [
      this.picker.element,
      this.stage.element,
      h("div.narration", {}, this.sentence, this.slider.element, this.choices),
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
    this.listening = new AbortController();
    const on = (target, type, listener) =>
      target.addEventListener(type, listener, { signal: this.listening.signal });
    this.phone = new Phone(this, on);
    this.address = new AddressBar(this);
    this.element = h("div.player", {}, screen, this.phone.element, this.footer, this.glossary.element);
    this.element.player = this;
    parent.append(this.element);
    this.listen(on);
    this.followTheme();
  }

  listen(on) {
    on(document, "keydown", (event) => {
      if (event.key === "Escape") {
        this.toolbar.fold();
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
      ({ target }) => this.usedPointer && target.matches("select, .slider input") && target.blur(),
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
    if (old?.app && data.app.visit !== old.app.visit) return this.remind(data.app.visit);
    Object.assign(this, { data, pending: null });
    this.element.classList.remove("busy");
    this.element.dataset.mode = data.mode;
    this.element.style.setProperty("--height", data.height ? `${data.height}px` : "");
    this.problem.textContent = data.problem ?? "";
    if (data.file && data.file.id !== old?.file?.id)
      saveFile(data.file.name, new Blob([Uint8Array.from(atob(data.file.bytes), (c) => c.charCodeAt(0))]));
    if (data.lesson && data.lesson.slug !== old?.lesson?.slug) this.introduce(data.lesson);
    if (data.mode === "lesson") this.toolbar.load(data);
    if (data.id !== old?.id) this.start(data, old);
    else if (this.wanted && this.wanted in data.course.queries) this.extend(data.course);
    if (data.app) this.editor.load(data.app, data.graphId);
    this.render();
  }

  /** The server has forgotten this visitor: give it the graph in view, and the click that it missed. */
  remind(visit) {
    this.data.app.visit = visit;
    this.element.classList.add("busy");
    this.askPython({ type: "restore", ...this.data.app.sheet, pair: this.pair, then: this.pending });
  }

  introduce({ title, intro, costs, citation, glossary }) {
    this.glossary.learn(glossary);
    fill(this.header, h("h1", {}, title), h("p", {}, this.glossary.linked(intro)), this.toolbar.menu);
    fill(
      this.footer,
      costs && h("p", {}, h("b", {}, "Costs. "), this.glossary.linked(costs)),
      h("p", {}, citation),
    );
  }

  /** A new course. After an edit or a change of option the learner stays in the same chapter. */
  start(data, old) {
    const stays = old && (data.app?.isEdit || data.graphId === old.graphId);
    const isPastIdea = stays && this.all.indexOf(this.frame) >= this.course.walkthrough;
    const place = data.place ?? (isPastIdea ? { chapter: this.frame.chapter } : old && {});
    if (old && data.app?.isEdit) keepPositions(this.course, data.course);
    this.course = data.course;
    this.lessonFrames = unfold(this.course.frames);
    this.quiz.answers.clear();
    this.stage.clear();
    this.transport.pause();
    this.usePair(this.course.pair);
    this.index = 0;
    if (place) this.moveTo(place);
  }

  /** To a link's place; if it names none that this graph has, to the start of the walkthrough. */
  moveTo(place) {
    const frame = frameAt(this.all, place) ?? this.all[this.course.walkthrough ?? 0];
    this.everyStep = place.every ?? (this.everyStep || (place.step > 0 && frame.fold === "detail"));
    this.arrange();
    this.index = this.frames.indexOf(standIn(this.all, frame, this.everyStep));
  }

  /** Where a link to this step leads. */
  get place() {
    return { ...placeOf(this.all, this.frame), every: Number(this.everyStep) };
  }

  showEveryStep(isOn) {
    const frame = standIn(this.all, this.frame, isOn);
    this.everyStep = isOn;
    this.arrange();
    this.transport.jump(this.frames.indexOf(frame));
  }

  arrange() {
    this.frames = inView(this.all, this.everyStep);
    this.chapters = chaptersOf(this.frames);
    this.transport.listChapters(this.chapters);
  }

  /** The same course, with the query that was asked for. */
  extend(course) {
    if (this.data.app?.isEdit) keepPositions(this.course, course);
    this.course = course;
    this.stage.clear();
    this.ask(this.wanted);
  }

  usePair(pair) {
    Object.assign(this, { pair, wanted: null, asking: null, reply: null });
    this.queryFrames = pair ? unfold(this.course.queries[pair]) : [];
    const [frames, at] = [this.lessonFrames, this.course.queryAt ?? 0];
    this.all = [...frames.slice(0, at), ...this.queryFrames, ...frames.slice(at)];
    this.arrange();
    this.picker.offer(this.course, pair, Boolean(this.askPython));
  }

  ask(pair) {
    if (pair in this.course.queries) {
      this.usePair(pair);
      this.transport.jump(this.frames.indexOf(this.queryFrames[0]));
    } else {
      this.wanted = pair;
      this.send({ type: "pair", pair });
    }
  }

  send(action) {
    this.pending = action;
    this.element.classList.add("busy");
    this.askPython(action);
  }

  get frame() {
    return this.frames[this.index];
  }

  get isAtEnd() {
    return this.index === this.frames.length - 1;
  }

  get isInQuery() {
    return this.queryFrames.includes(this.frame);
  }

  go(index) {
    this.index = Math.min(Math.max(index, 0), this.frames.length - 1);
    this.asking = this.reply = null;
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

  /** A wrong answer gets its reply over the same picture, and another try. */
  answer(key) {
    const hadFocus = this.choices.matches(":focus-within");
    this.reply = this.quiz.hear(this.asking, key);
    if (this.reply) this.render();
    else this.go(this.index + 1);
    const next = this.reply ? this.choices : this.transport.element;
    if (hadFocus) next.querySelector(this.reply ? "button:enabled" : "[aria-label=Forward]").focus();
  }

  /** Go to the step that explains a missed question. */
  review(frame) {
    const explaining = anchored(this.all, frame.question.kind) ?? frame;
    const place = this.all.includes(explaining) ? explaining : this.queryFrames[0];
    this.transport.jump(this.frames.indexOf(standIn(this.all, place, this.everyStep)));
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
    this.phone.element.hidden = this.isEditing;
    this.phone.arrange();
    this.toolbar.show();
    if (this.data.app) this.address.follow();
    this.glossary.close();
    if (this.isEditing) return this.editor.show();
    this.transport.show();
    this.askRoom.ariaPressed = quiz.isOn;
    this.picker.element.hidden = !this.isInQuery || Boolean(asking);
    this.listing.show(this.course, asking ?? frame, Boolean(asking));
    this.sentence.parentElement.classList.toggle("asking", Boolean(asking));
    this.slider.show(asking ? null : frame.slider);
    if (asking) this.showQuestion(asking);
    else this.showStep(frame);
    this.listing.scrollToNews();
  }

  showQuestion(frame) {
    const { prompt, state } = frame.question;
    const [reply, named] = this.reply ?? [];
    fill(
      this.sentence,
      reply ? h("strong.verdict.no", {}, "✕ Not quite. ") : h("strong", {}, "Predict: "),
      this.glossary.linked(reply ?? prompt),
    );
    fill(
      this.choices,
      this.quiz.choices(frame, (key) => this.answer(key)),
    );
    this.stage.show(state, state, named?.length ? named : null);
  }

  showStep(frame) {
    const { text, state } = frame.slider?.stops[frame.slider.stop] ?? frame;
    if (text) fill(this.sentence, this.quiz.verdict(frame), this.glossary.linked(text));
    const anotherGraph = this.data.app && (() => this.send({ type: "example" }));
    fill(this.choices, this.isAtEnd && this.quiz.summary((missed) => this.review(missed), anotherGraph));
    const picked = this.isInQuery && this.picker.first !== null ? [`n${this.picker.first}`] : null;
    this.stage.show(state, picked || frame.slider ? state : this.frames[this.index - 1]?.state, picked);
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
