// Predict mode: the questions, the learner's answers and the score.
import { button, h, rich } from "./dom.js";
import { endsOf } from "./routing.js";

export class Quiz {
  constructor() {
    this.isOn = false;
    this.answers = new Map(); // frame -> the key that the learner gave
  }

  isOpen(frame) {
    return this.isOn && Boolean(frame?.question) && !this.answers.has(frame);
  }

  accepts({ question }, key) {
    return question.choices.includes(key) || (question.anyNode && key?.[0] === "n");
  }

  isRight(frame) {
    return frame.question.right.includes(this.answers.get(frame));
  }

  /** A node, an edge or a choice in words; nodes are named as the frame's pictures name them. */
  words(key, frame) {
    if (key[0] === "k") return rich(key.slice(1));
    const pictures = [frame.state, frame.before].flatMap((state) =>
      state.main.map((panel) => state.panels[panel]),
    );
    const name = (node) =>
      h("b.name", {}, pictures.find((picture) => picture.nodes?.[node])?.nodes[node][0] ?? "?");
    return key[0] === "n" ? name(key) : [name(endsOf(key)[0]), "→", name(endsOf(key)[1])];
  }

  choices(frame, answer, skip) {
    const { choices, anyNode } = frame.question;
    return [
      anyNode && h("span.hint", {}, choices.length ? "Click a node, or:" : "Click a node."),
      choices.map((key) => button(this.words(key, frame), () => answer(key), { class: "choice" })),
      button("Skip", skip, { class: "quiet" }),
    ];
  }

  verdict(frame) {
    if (!this.isOn || !this.answers.get(frame)) return null;
    if (this.isRight(frame)) return h("strong.verdict.yes", {}, "✓ Right. ");
    const right = frame.question.right
      .slice(0, 4)
      .map((key, place) => [place ? " or " : "", this.words(key, frame)]);
    return h("strong.verdict.no", {}, "✕ Not quite. The answer: ", right, ". ");
  }

  score() {
    const answered = [...this.answers.keys()].filter((frame) => this.answers.get(frame));
    return { right: answered.filter((frame) => this.isRight(frame)).length, answered: answered.length };
  }

  summary() {
    const { right, answered } = this.score();
    return this.isOn && answered > 0 && h("strong.score", {}, ` Your score: ${right} of ${answered}.`);
  }
}
