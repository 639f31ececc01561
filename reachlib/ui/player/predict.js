// Predict mode: the questions, the learner's answers and the score.
import { button, h, rich } from "./dom.js";

const MOST_BUTTONS = 7; // with more choices, nodes are picked on the picture alone

export class Quiz {
  constructor() {
    this.isOn = false;
    this.answers = new Map(); // frame -> the keys that the learner gave, in order; none if skipped
  }

  isOpen(frame) {
    return this.isOn && Boolean(frame?.question) && !this.answers.has(frame);
  }

  accepts({ question }, key) {
    return question.choices.includes(key);
  }

  /** Note an answer; null skips. Returns the reply if it is wrong: its words, and what they name. */
  hear(frame, key) {
    this.answers.set(frame, [...(this.answers.get(frame) ?? []), ...(key ? [key] : [])]);
    return frame.question.replies[key] ?? null;
  }

  /** A node or a choice in words; nodes are named as the question's pictures name them. */
  words(key, { question: { state } }) {
    if (key[0] === "k") return rich(key.slice(1));
    const picture = state.main.map((panel) => state.panels[panel]).find(({ nodes }) => nodes?.[key]);
    return h("b.name", {}, picture.nodes[key][0]);
  }

  choices(frame, answer) {
    const { choices } = frame.question;
    const tried = this.answers.get(frame) ?? [];
    const listed = choices.length > MOST_BUTTONS ? choices.filter((key) => key[0] === "k") : choices;
    return [
      listed.length < choices.length &&
        h("span.hint", {}, listed.length ? "Click a node, or:" : "Click a node."),
      listed.map((key) =>
        button(this.words(key, frame), () => answer(key), { class: "choice", disabled: tried.includes(key) }),
      ),
      button(tried.length ? "Show me" : "Skip", () => answer(null), { class: "quiet" }),
    ];
  }

  verdict(frame) {
    const last = this.isOn && this.answers.get(frame)?.at(-1);
    if (!last || last in frame.question.replies) return null;
    return h("strong.verdict.yes", {}, "✓ Right (", this.words(last, frame), "). ");
  }

  /** Only the first answer to a question counts. */
  score() {
    const answered = [...this.answers].filter(([, keys]) => keys.length);
    const missed = answered.filter(([frame, [key]]) => key in frame.question.replies).map(([frame]) => frame);
    return { right: answered.length - missed.length, answered: answered.length, missed };
  }

  /** The score, a way back to each kind of question that was missed, and perhaps a fresh graph. */
  summary(review, anotherGraph) {
    const { right, answered, missed } = this.score();
    if (!this.isOn || !answered) return null;
    const kinds = new Map(missed.map((frame) => [frame.question.kind, frame]));
    return [
      h("strong.score", {}, `Your score: ${right} of ${answered}.`),
      kinds.size > 0 && h("span", {}, "Look again at:"),
      [...kinds].map(([kind, frame]) => button(kind, () => review(frame), { class: "review" })),
      anotherGraph && button("Try a fresh graph", anotherGraph, { class: "primary" }),
    ];
  }
}
