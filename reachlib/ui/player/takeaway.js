// The picture as an image for slides, and the printable worksheet.
import { h, rich, saveFile, unmarked } from "./dom.js";
import { GraphView } from "./graph.js";
import { FONT, readColours } from "./looks.js";
import { shownKeys } from "./timeline.js";

/** The graphs in view, side by side under their titles. */
export function savePicture(player) {
  const graphs = player.stage.graphs;
  const photos = graphs.map((graph) => graph.photograph());
  const width = photos.reduce((sum, photo) => sum + photo.width, 0);
  const image = h("canvas", { width, height: Math.max(...photos.map((photo) => photo.height)) + 56 });
  const pen = image.getContext("2d");
  pen.fillStyle = player.colours.paper;
  pen.fillRect(0, 0, image.width, image.height);
  Object.assign(pen, { fillStyle: player.colours.ink, font: `600 28px ${FONT}`, textAlign: "center" });
  let left = 0;
  photos.forEach((photo, place) => {
    pen.drawImage(photo, left, 56);
    pen.fillText(unmarked(graphs[place].state.title), left + photo.width / 2, 40, photo.width);
    left += photo.width;
  });
  image.toBlob((blob) => saveFile(`${player.data.lesson.slug}-step-${player.index + 1}.png`, blob));
}

// A task has a page to itself, since its picture shows the answers to the one before.
const SHEET_STYLE = `
  body { font: 11pt/1.4 ${FONT}; max-width: 18cm; margin: 1cm auto; color: #000; background: #fff }
  section { break-inside: avoid } .key, section + section { break-before: page } h2 { font-size: 12pt }
  img { display: block; max-width: 100%; max-height: 9cm; margin: auto }
  table { border-collapse: collapse; width: 100% } th, td { border: 1px solid #888; padding: 2pt 6pt; text-align: left }`;

/** Each table that has a task: blank beside the picture where it first shows, then filled in. */
export function saveWorksheet(player) {
  const { lesson, graphTitle } = player.data;
  const tasks = new Map();
  for (const { state } of player.lessonFrames) {
    for (const key of shownKeys(state).filter((key) => state.panels[key].task)) {
      tasks.set(key, { first: tasks.get(key)?.first ?? state, last: state, table: state.panels[key] });
    }
  }
  const part = (isKey) =>
    [...tasks.values()].map(({ first, last, table }, place) =>
      h(
        "section",
        {},
        h("h2", {}, `${place + 1}. `, rich(table.task)),
        printedGraph(player, isKey ? last : first),
        printedTable(table, isKey ? Infinity : table.given),
      ),
    );
  const page = h(
    "html",
    { lang: "en" },
    h(
      "head",
      {},
      h("meta", { charset: "utf-8" }),
      h("title", {}, `${lesson.title}: worksheet`),
      h("style", {}, SHEET_STYLE),
    ),
    h(
      "body",
      {},
      [
        h("h1", {}, lesson.title),
        h("p", {}, lesson.intro),
        h("p", {}, `Graph: ${graphTitle}. Name: ${"_".repeat(30)}`),
      ],
      part(false),
      h("div.key", {}, h("h1", {}, "Answer key"), part(true)),
    ),
  );
  saveFile(
    `${lesson.slug}-worksheet.html`,
    new Blob([`<!doctype html>${page.outerHTML}`], { type: "text/html" }),
  );
}

function printedTable({ columns, order, rows }, given) {
  const row = (key) =>
    h(
      "tr",
      {},
      rows[key].map(([text], place) => h("td", {}, place < given ? rich(text) : "\u00a0")),
    );
  return h(
    "table",
    {},
    h(
      "tr",
      {},
      columns.map((column) => h("th", {}, rich(column))),
    ),
    order.map(row),
  );
}

/** A state's first graph, drawn out of sight in the light colours. */
function printedGraph(player, state) {
  const key = state.main.find((each) => state.panels[each].kind === "graph");
  if (!key) return null;
  const easel = h("div.easel.light");
  player.element.append(easel);
  const view = new GraphView(key, {
    course: player.course,
    colours: readColours(easel),
    largestScale: 1.2,
    canPick: () => false,
  });
  easel.append(view.element);
  view.show(state.panels[key], null, []);
  const image = h("img", { src: view.photograph().toDataURL(), alt: view.inWords() });
  view.destroy();
  easel.remove();
  return image;
}
