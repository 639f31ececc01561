// The row above the chapters: graph, options, predict, share, take away and present.
import { linkTo } from "./address.js";
import { button, fill, h, saveFile, select } from "./dom.js";
import { savePicture } from "./takeaway.js";

export class Toolbar {
  constructor(player) {
    this.player = player;
    this.element = h("div.toolbar");
    this.popup = h("div.popup", { hidden: true, role: "group" });
    this.menu = button("Menu", () => this.fold(this.element.classList.contains("open")), {
      class: "menu-button",
      "aria-expanded": "false",
    });
    this.predict = button("Predict", () => player.predict(!player.quiz.isOn));
    this.editing = button("Edit", () => (player.isEditing ? player.editor.finish() : player.edit(true)));
  }

  /** `app` is missing from a lesson that stands alone, which has no Python to ask. */
  load({ app, graphTitle }) {
    const send = (action) => this.player.send(action);
    const focused = [...this.element.querySelectorAll("button, select")].indexOf(
      this.element.getRootNode().activeElement,
    );
    const labelled = (label, menu) => h("label", {}, h("span", {}, label), menu);
    const option = ({ name, label, choices, value }) =>
      labelled(
        label,
        select(label, choices, value, (chosen) => send({ type: "option", name, value: chosen })),
      );
    fill(
      this.element,
      app
        ? [
            labelled(
              "Graph",
              select("Graph", app.graphs, app.graph, (name) => send({ type: "sample", name })),
            ),
            [
              this.editing,
              button("Another example", () => send({ type: "example" })),
              app.options.map(option),
            ],
          ]
        : h("span.hint", {}, `Graph: ${graphTitle}`),
      h("span.gap"),
      this.predict,
      app && button("Share", (event) => this.toggle(event.currentTarget, () => this.sharing())),
      button("Download", (event) => this.toggle(event.currentTarget, () => this.downloads(app))),
      button("Present", () => this.player.present(true)),
      this.popup,
    );
    this.element.querySelectorAll("button, select")[focused]?.focus();
    this.close();
  }

  show() {
    const { quiz, isEditing } = this.player;
    const { right, answered } = quiz.score();
    this.predict.textContent = quiz.isOn && answered ? `Predict: ${right} of ${answered}` : "Predict";
    this.predict.ariaPressed = quiz.isOn;
    this.editing.ariaPressed = isEditing;
    this.fold();
  }

  /** On a narrow screen the whole row is behind the button Menu. */
  fold(isFolded = true) {
    this.close();
    this.element.classList.toggle("open", !isFolded);
    this.menu.ariaExpanded = !isFolded;
  }

  toggle(opener, contents) {
    const wasOpen = this.opener === opener;
    this.close();
    if (wasOpen) return;
    this.opener = opener;
    opener.ariaExpanded = true;
    this.popup.ariaLabel = opener.textContent;
    fill(this.popup, contents()).hidden = false;
    this.popup.querySelector("input, button:enabled")?.focus();
  }

  close() {
    if (!this.opener) return;
    if (this.popup.matches(":focus-within")) this.opener.focus();
    this.opener.ariaExpanded = false;
    this.opener = null;
    fill(this.popup).hidden = true;
  }

  sharing() {
    const address = linkTo(this.player);
    if (!address)
      return h("p", {}, "This graph's names are too long for a link. Download the lesson instead.");
    const field = h("input", {
      readonly: true,
      value: address,
      "aria-label": "Link to this step",
      onfocus: () => field.select(),
    });
    const copy = button("Copy", async () => {
      field.select();
      // The clipboard interface is missing on a plain-HTTP classroom server.
      const copied = await (navigator.clipboard?.writeText(address).then(
        () => true,
        () => false,
      ) ?? document.execCommand("copy"));
      copy.textContent = copied ? "Copied" : "Press Ctrl+C";
    });
    return [
      h("p", {}, "This link opens this lesson, graph and query at this very step."),
      h("div.buttons", {}, field, copy),
    ];
  }

  downloads(app) {
    const player = this.player;
    const item = (label, hint, action, disabled = false) =>
      button(
        [h("b", {}, label), h("span.hint", {}, hint)],
        () => {
          this.close();
          action();
        },
        { class: "item", disabled },
      );
    const { lesson, worksheet } = player.data;
    const number = (label, value, max) =>
      h("input", { type: "number", min: 1, max, value, "aria-label": label });
    const [count, seed] = [number("Sheets", 30, 100), number("Seed", 1, 999_999)];
    return [
      app &&
        item("Download lesson", "One file that plays offline", () =>
          player.send({ type: "download", pair: player.pair }),
        ),
      item(
        "Save picture",
        "This step as an image for slides",
        () => savePicture(player),
        player.isEditing || !player.stage.graphs.length,
      ),
      item("Worksheet", "This graph, to print, with a key", () =>
        app
          ? player.send({ type: "worksheet" })
          : saveFile(`${lesson.slug}-worksheet.html`, new Blob([worksheet])),
      ),
      app && [
        item("Class set", "A zip file: a different graph for each student, and a key", () =>
          player.send({ type: "class_set", count: count.valueAsNumber, seed: seed.valueAsNumber }),
        ),
        h("div.buttons.hint", {}, "Sheets", count, "Seed", seed),
      ],
    ];
  }
}
