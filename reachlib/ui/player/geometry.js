// Fitting a layout's columns and rows into a box.
import { FONT, RADIUS } from "./looks.js";

export const NOTE_FONT = `600 14.5px ${FONT}`;
export const NAME_FONT = `600 15px ${FONT}`;
const LONGEST_NAME = 22;

const ruler = document.createElement("canvas").getContext("2d");

export function textWidth(text, font) {
  ruler.font = font;
  return text ? ruler.measureText(text).width : 0;
}

export function shortName(name) {
  const letters = [...name];
  return letters.length > LONGEST_NAME
    ? `${letters.slice(0, 12).join("")}…${letters.slice(-9).join("")}`
    : name;
}

const INSIDE_FONTS = [19, 15, 13].map((size) => `600 ${size}px ${FONT}`);

/** The largest font in which a name fits inside its node, if there is one. */
export function fontInside(name) {
  return INSIDE_FONTS.slice(name.length < 3 ? 0 : 1).find((font) => textWidth(name, font) <= 2 * RADIUS - 3);
}

/** What stands beside a node whose name goes there too. */
export const nameAndNote = (name, note) => (fontInside(name) ? note : `${shortName(name)}  ${note}`.trim());

const padded = (text, font) => (text ? textWidth(text, font) + 7 : 0);

// Where names go that do not fit inside their nodes, and how much each way is preferred.
const NAMINGS = { beside: 1.3, below: 1.1, staggered: 1 };

/** Pixel positions for a layout, and the scale at which they fill a box. */
export function fit(layout, width, height, largestScale) {
  const plans = Object.keys(NAMINGS).map((naming) => {
    const all = measure(layout, naming);
    return { naming, all, ...plan(all, naming === "staggered", width, height, largestScale) };
  });
  const merit = ({ scale, naming }) => Math.min(scale, 1) * NAMINGS[naming];
  const { scale, naming, all, locate } = plans.sort((a, b) => merit(b) - merit(a))[0];
  const located = all.map((item, place) => ({
    ...item,
    ...locate(item),
    above: naming === "staggered" && place % 2 === 1,
  }));
  return {
    scale,
    spots: new Map(located.filter((item) => item.key in layout.nodes).map((item) => [item.key, item])),
    captions: located.filter((item) => item.text),
  };
}

/** The widths of all that stands at each place, in reading order. */
function measure(layout, naming) {
  // A node that never shows keeps its place, so that the picture lines up with one that has it.
  const nodes = Object.entries(layout.places).map(([key, [column, row]]) => {
    const room = layout.nodes[key] ?? { name: "", note: "" };
    const name = naming === "beside" || fontInside(room.name) ? 0 : padded(shortName(room.name), NAME_FONT);
    const note = padded(naming === "beside" ? nameAndNote(room.name, room.note) : room.note, NOTE_FONT);
    const badge = padded(room.badge, NOTE_FONT);
    return { key, column, row, name, note, badge, left: RADIUS + Math.min(badge, 8), right: RADIUS + note };
  });
  const captions = layout.captions.map(([text, column, row]) => {
    const half = textWidth(text, NOTE_FONT) / 2;
    return { text, column, row, name: 0, left: half, right: half };
  });
  return [...nodes, ...captions].sort((a, b) => a.row - b.row || a.column - b.column);
}

function plan(all, staggered, width, height, largestScale) {
  let cell = 2 * RADIUS + 20;
  all.forEach((item, place) => {
    for (const ahead of [1, 2]) {
      const next = all[place + ahead];
      if (next?.row !== item.row) continue;
      const names = staggered && ahead === 1 ? 0 : (item.name + next.name) / 2;
      const needed = Math.max(item.right + next.left + 16, names);
      cell = Math.max(cell, needed / Math.max(next.column - item.column, 0.5));
    }
  });
  const hasNames = all.some((item) => item.name);
  const margin = RADIUS + (hasNames ? 26 : 12);
  const rowHeight = hasNames ? (staggered ? 84 : 72) : 54;
  const rows = all.map((item) => item.row);
  const [top, bottom] = [Math.min(...rows), Math.max(...rows)];
  const extent = (size) => [
    Math.min(...all.map((item) => item.column * size - Math.max(item.left, item.name / 2))) - 14,
    Math.max(...all.map((item) => item.column * size + Math.max(item.right, item.name / 2))) + 14,
  ];
  const span = (size) => extent(size)[1] - extent(size)[0];
  const scale = Math.min(
    largestScale,
    width / span(cell),
    height / ((bottom - top) * rowHeight + 2 * margin),
  );
  // Then spread out into whatever room is left in the other direction, keeping some for curves.
  const widest = Math.max(cell * 1.25, 135);
  while (cell < widest && span(cell + 2) * scale < width - 50) cell += 2;
  const down = Math.min((height / scale - 2 * margin) / (bottom - top || 1), 110);
  const middle = (extent(cell)[0] + extent(cell)[1]) / 2;
  const locate = (item) => ({ x: item.column * cell - middle, y: (item.row - (top + bottom) / 2) * down });
  return { scale, locate };
}
