// Fitting a layout's columns and rows into a box, and bending edges round nodes.
import { FONT, RADIUS } from "./looks.js";

export const NOTE_FONT = `600 13px ${FONT}`;
export const NAME_FONT = `600 14px ${FONT}`;
const LONGEST_NAME = 22;

const ruler = document.createElement("canvas").getContext("2d");

export function textWidth(text, font) {
  ruler.font = font;
  return text ? ruler.measureText(text).width : 0;
}

export function shortName(name) {
  const letters = [...name];
  return letters.length > LONGEST_NAME ? `${letters.slice(0, 12).join("")}…${letters.slice(-9).join("")}` : name;
}

export const fitsInside = (name) => textWidth(name, NAME_FONT) <= 2 * RADIUS - 3;

/**
 * Pixel positions for a layout, and the scale at which they fill a box.
 * A name that does not fit inside its node goes below it; in a crowded row every other goes above.
 */
export function fit(layout, nodes, width, height, largestScale) {
  const items = nodes
    .filter((node) => layout.places[`n${node.id}`])
    .map((node) => {
      const [column, row] = layout.places[`n${node.id}`];
      const name = fitsInside(node.name) ? 0 : textWidth(shortName(node.name), NAME_FONT) + 8;
      const note = node.note ? textWidth(node.note, NOTE_FONT) + 8 : 0;
      return { key: `n${node.id}`, column, row, name, left: RADIUS + (node.badge ? 14 : 0), right: RADIUS + note };
    });
  const captions = layout.captions.map(([text, column, row]) => {
    const half = textWidth(text, NOTE_FONT) / 2;
    return { text, column, row, name: 0, left: half, right: half };
  });
  const all = [...items, ...captions].sort((a, b) => a.row - b.row || a.column - b.column);
  const plans = [false, true].map((staggered) => plan(all, staggered, width, height, largestScale));
  const best = plans[1].scale > plans[0].scale * 1.1 ? plans[1] : plans[0];
  const located = (item) => ({ ...item, ...best.locate(item), above: best.staggered && all.indexOf(item) % 2 === 1 });
  return {
    scale: best.scale,
    spots: new Map(items.map((item) => [item.key, located(item)])),
    captions: captions.map(located),
  };
}

function plan(all, staggered, width, height, largestScale) {
  let cell = 2 * RADIUS + 14;
  all.forEach((item, place) => {
    for (const ahead of [1, 2]) {
      const next = all[place + ahead];
      if (next?.row !== item.row) continue;
      const names = staggered && ahead === 1 ? 0 : (item.name + next.name) / 2;
      const needed = Math.max(item.right + next.left + 12, names);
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
  const scale = Math.min(largestScale, width / span(cell), height / ((bottom - top) * rowHeight + 2 * margin));
  // Then spread out into whatever room is left in the other direction, keeping some for curves.
  const widest = Math.max(cell, 135);
  while (cell < widest && span(cell + 2) * scale < width - 50) cell += 2;
  const down = Math.min((height / scale - 2 * margin) / (bottom - top || 1), 110);
  const middle = (extent(cell)[0] + extent(cell)[1]) / 2;
  const locate = (item) => ({ x: item.column * cell - middle, y: (item.row - (top + bottom) / 2) * down });
  return { scale, staggered, locate };
}

/** The control point of vis-network's curvedCW (bend > 0) and curvedCCW (bend < 0) edges. */
export function controlPoint(from, to, bend) {
  const reach = (0.5 + 0.5 * Math.abs(bend)) * Math.hypot(to.x - from.x, to.y - from.y);
  const angle = Math.atan2(from.y - to.y, to.x - from.x) + (0.5 + 0.5 * bend) * Math.PI;
  return { x: from.x + reach * Math.sin(angle), y: from.y + reach * Math.cos(angle) };
}

export function pointOn(from, control, to, t) {
  const [a, b, c] = [(1 - t) ** 2, 2 * t * (1 - t), t * t];
  return { x: a * from.x + b * control.x + c * to.x, y: a * from.y + b * control.y + c * to.y };
}

const BENDS = [0, ...[0.07, 0.12, 0.17, 0.23, 0.3, 0.38, 0.47, 0.58].flatMap((bend) => [bend, -bend])];

/** The gentlest bend that keeps an edge clear of other nodes, of notes and of the bends `taken`. */
export function chooseBend(from, to, spots, taken, half) {
  const length = Math.hypot(to.x - from.x, to.y - from.y);
  const samples = Math.min(60, Math.max(8, Math.round(length / 12)));
  const near = spots.filter((spot) => Math.hypot(spot.x - from.x, spot.y - from.y) < length + 120);
  let best = { cost: Infinity, bend: 0 };
  for (const bend of BENDS) {
    let cost = Math.abs(bend) * 30;
    if (cost >= best.cost) break;
    if (taken.some((other) => Math.abs(other - bend) * length < 14)) cost += 60;
    const control = controlPoint(from, to, bend);
    for (let sample = 1; sample < samples && cost < best.cost; sample++) {
      const point = pointOn(from, control, to, sample / samples);
      if (Math.abs(point.x) > half.x || Math.abs(point.y) > half.y) cost += 25;
      for (const spot of near) {
        const [across, down] = [point.x - spot.x, Math.abs(point.y - spot.y)];
        if (down > RADIUS + 9) continue;
        if (down < 10 && across > RADIUS && across < spot.right) cost += 1.5;
        if (spot !== from && spot !== to) cost += 6 * Math.max(0, RADIUS + 9 - Math.hypot(across, down));
      }
    }
    if (cost < best.cost) best = { cost, bend };
  }
  return best.bend;
}
