// Fitting a layout's columns and rows into a box.
import { FONT, RADIUS } from "./looks.js";

export const NOTE_FONT = `600 14.5px ${FONT}`;
export const NAME_FONT = `600 16px ${FONT}`;
export const LINE_HEIGHT = 17;
const LONGEST_LINE = 20;
const SHORT_LINE = 11;

const ruler = document.createElement("canvas").getContext("2d");

export function textWidth(text, font) {
  ruler.font = font;
  return text ? ruler.measureText(text).width : 0;
}

const INSIDE_FONTS = [19, 15, 13].map((size) => `600 ${size}px ${FONT}`);

/** The largest font in which a name fits inside a round node, if there is one. */
export function fontInside(name) {
  return INSIDE_FONTS.slice(name.length < 3 ? 0 : 1).find((font) => textWidth(name, font) <= 2 * RADIUS - 3);
}

/** A name on one line, or on two that break between words, as near its middle as can be. */
function linesOf(name, mayBreak) {
  const breaks = [...name.matchAll(/[ ._/-](?=.)|[a-z](?=[A-Z])/g)].map(({ index }) => index + 1);
  const [at] = breaks.sort((a, b) => Math.abs(2 * a - name.length) - Math.abs(2 * b - name.length));
  const isLong = name.length > (mayBreak ? SHORT_LINE : LONGEST_LINE);
  return (isLong && at ? [name.slice(0, at).trim(), name.slice(at)] : [name]).map((line) => {
    const letters = [...line];
    return letters.length > LONGEST_LINE
      ? `${letters.slice(0, 11).join("")}…${letters.slice(-8).join("")}`
      : line;
  });
}

const padded = (text, font) => (text ? textWidth(text, font) + 7 : 0);

/** Pixel positions for a layout, and the scale at which they fill a box. */
export function fit(layout, width, height, largestScale) {
  // One name that is too long for a circle makes every node a box, which holds its note as well.
  const isBoxed = layout.boxed || Object.values(layout.nodes).some(({ name }) => !fontInside(name));
  const plans = (isBoxed ? [false, true] : [false]).map((mayBreak) => {
    const all = measure(layout, isBoxed, mayBreak);
    return { all, ...plan(all, width, height, largestScale) };
  });
  const { scale, all, locate } = plans.sort((a, b) => b.scale - a.scale)[0];
  const located = all.map((item) => ({ ...item, ...locate(item) }));
  return {
    scale,
    spots: new Map(located.filter((item) => item.key in layout.nodes).map((item) => [item.key, item])),
    captions: located.filter((item) => item.text),
  };
}

/** The sizes of all that stands at each place, in reading order. `wide` and `tall` are halves. */
function measure(layout, isBoxed, mayBreak) {
  // A node that never shows keeps its place, so that the picture lines up with one that has it.
  const nodes = Object.entries(layout.places).map(([key, [column, row]]) => {
    const room = layout.nodes[key] ?? { name: "", note: "" };
    const [note, badge] = [padded(room.note, NOTE_FONT), padded(room.badge, NOTE_FONT)];
    const spot = { key, column, row, note, badge, wide: RADIUS, tall: RADIUS };
    if (isBoxed) {
      const lines = linesOf(room.name, mayBreak);
      const words = Math.max(note - 7, ...lines.map((line) => textWidth(line, NAME_FONT)));
      const tall = ((lines.length + Boolean(note)) * LINE_HEIGHT) / 2 + 4;
      Object.assign(spot, {
        lines,
        note: 0,
        wide: Math.max(RADIUS, words / 2 + 11),
        tall: Math.max(14, tall),
      });
    }
    return { ...spot, left: spot.wide + Math.min(badge, 8), right: spot.wide + spot.note };
  });
  const captions = layout.captions.map(([text, column, row]) => {
    const wide = textWidth(text, NOTE_FONT) / 2;
    return { text, column, row, wide, tall: 8, left: wide, right: wide };
  });
  return [...nodes, ...captions].sort((a, b) => a.row - b.row || a.column - b.column);
}

function plan(all, width, height, largestScale) {
  let cell = 2 * RADIUS + 20;
  all.forEach((item, place) => {
    const next = all[place + 1];
    if (next?.row !== item.row) return;
    cell = Math.max(cell, (item.right + next.left + 16) / Math.max(next.column - item.column, 0.5));
  });
  const tallest = Math.max(...all.map((item) => item.tall));
  const margin = tallest + 12;
  const rows = all.map((item) => item.row);
  const [top, bottom] = [Math.min(...rows), Math.max(...rows)];
  const extent = (size) => [
    Math.min(...all.map((item) => item.column * size - item.left)) - 14,
    Math.max(...all.map((item) => item.column * size + item.right)) + 14,
  ];
  const span = (size) => extent(size)[1] - extent(size)[0];
  const rowHeight = 2 * tallest + 22;
  const scale = Math.min(
    largestScale,
    width / span(cell),
    height / ((bottom - top) * rowHeight + 2 * margin),
  );
  // Then spread out into whatever room is left in the other direction, keeping some for curves.
  const widest = Math.max(cell * 1.25, 135);
  while (cell < widest && span(cell + 2) * scale < width - 50) cell += 2;
  const down = Math.min((height / scale - 2 * margin) / (bottom - top || 1), rowHeight + 56);
  const middle = (extent(cell)[0] + extent(cell)[1]) / 2;
  const locate = (item) => ({ x: item.column * cell - middle, y: (item.row - (top + bottom) / 2) * down });
  return { scale, locate };
}

/** How far a node's outline is from its centre, in the direction `angle`. */
export function reachOf({ lines, wide, tall }, angle) {
  if (!lines) return RADIUS;
  return Math.min(wide / Math.abs(Math.cos(angle)), tall / Math.abs(Math.sin(angle)));
}
