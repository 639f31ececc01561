// Bending edges round nodes, then finding each note a place that no edge runs through.
import { RADIUS } from "./looks.js";

/** "e3>5/layer" -> ["n3", "n5"] */
export const endsOf = (edge) =>
  edge
    .slice(1)
    .split("/")[0]
    .split(">")
    .map((id) => `n${id}`);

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

const distance = (a, b) => Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);
/** As the distance to a round node's centre: RADIUS on the outline, whatever the node's size. */
const gapTo = (point, { x, y, wide, tall }) =>
  Math.hypot(
    Math.max(0, Math.abs(point.x - x) - wide + RADIUS),
    Math.max(0, Math.abs(point.y - y) - tall + RADIUS),
  );
const BENDS = [
  0,
  ...Array.from({ length: 18 }, (_, step) => [0.05 + step * 0.033, -0.05 - step * 0.033]).flat(),
];
const CLEARANCE = RADIUS + 8;
const ELBOW_ROOM = RADIUS + 26; // any nearer, an edge can seem to end at the node
const STRIDE = 7; // between the points at which a curve is examined
const CROWD = 250; // more edges than this cannot be kept apart, so little is spent on trying

function pointsAlong(from, to, bend, stride) {
  const count = Math.max(4, Math.round(distance(from, to) / stride));
  const control = controlPoint(from, to, bend);
  return Array.from({ length: count - 1 }, (_, place) => pointOn(from, control, to, (place + 1) / count));
}

/** A coarse map of where edges run so far. */
class Ink {
  cells = new Set();
  cellOf = ({ x, y }) => Math.round(x / STRIDE) * 4096 + Math.round(y / STRIDE);
  add = (point) => this.cells.add(this.cellOf(point));
  has = (point) => this.cells.has(this.cellOf(point));
}

/**
 * Each edge's bend, and where each badge and note stands.
 * `edges` lists, for each edge, the nodes that it may ignore. `half` is half the picture's size.
 */
export function route({ spots, captions }, edges, half) {
  const all = [...spots.values()];
  const ink = new Ink();
  const stride = Object.keys(edges).length > CROWD ? 4 * STRIDE : STRIDE;
  const bends = new Map();
  const byPair = new Map();
  const jobs = Object.keys(edges)
    .map((key) => ({ key, ends: endsOf(key).map((end) => spots.get(end)) }))
    .filter(({ ends: [from, to] }) => from && to && from !== to)
    .map((job) => ({ ...job, turn: distance(...job.ends) + (job.key.includes("/") ? 1e6 : 0) }));
  // Short edges go first and stay straight; long ones, and those in layers, find a way round them.
  for (const {
    key,
    ends: [from, to],
  } of jobs.sort((a, b) => a.turn - b.turn)) {
    const [pair, sign] = from.key < to.key ? [from.key + to.key, 1] : [to.key + from.key, -1];
    const twins = byPair.get(pair) ?? [];
    const obstacles = [...all.filter((spot) => !edges[key].includes(spot.key)), ...captions];
    const bend = chooseBend(
      from,
      to,
      twins.map((twin) => twin * sign),
      { obstacles, ink, half, stride },
    );
    bends.set(key, bend);
    byPair.set(pair, [...twins, bend * sign]);
    pointsAlong(from, to, bend, stride / 2).forEach(ink.add);
  }
  const badges = placeBadges(all, ink, half);
  return { bends, badges, notes: placeNotes(all, badges, ink, half) };
}

function chooseBend(from, to, taken, { obstacles, ink, half, stride }) {
  const length = distance(from, to);
  const others = obstacles.filter(
    (spot) =>
      spot !== from &&
      spot !== to &&
      distance(spot, from) + distance(spot, to) < 1.6 * length + 28 + 2 * spot.wide,
  );
  let best = { cost: Infinity, bend: 0 };
  for (const bend of BENDS) {
    let cost = Math.abs(bend) * 30 + (bend ? 7 : 0);
    if (cost >= best.cost) break;
    if (taken.some((other) => Math.abs(other - bend) * length < 20)) cost += 80;
    for (const point of pointsAlong(from, to, bend, stride)) {
      if (Math.abs(point.x) > half.x || Math.abs(point.y) > half.y) cost += 60;
      if (ink.has(point) && Math.min(distance(point, from), distance(point, to)) > 2.4 * RADIUS) cost += 2.5;
      for (const spot of others) {
        if (Math.abs(point.y - spot.y) > ELBOW_ROOM + spot.tall) continue;
        const gap = gapTo(point, spot);
        cost += 10 * Math.max(0, CLEARANCE - gap) + 0.3 * Math.max(0, ELBOW_ROOM - gap);
      }
      if (cost >= best.cost) break;
    }
    if (cost < best.cost) best = { cost, bend };
  }
  return best.bend;
}

// Where a note may stand, best first: its side (1 is right, 0 centred) and its shift down.
const NOTE_PLACES = [
  [1, 0],
  [-1, 0],
  [1, -17],
  [-1, -17],
  [1, 17],
  [-1, 17],
  [0, 28],
  [0, -28],
];
const BADGE_PLACES = [
  [-1, -14],
  [1, -14],
  [-1, 0],
  [-1, 14],
  [1, 0],
  [1, 14],
];
const overlap = (a, b) =>
  Math.abs(a.x - b.x) < (a.width + b.width) / 2 && Math.abs(a.y - b.y) < (a.height + b.height) / 2;

/** The centre of a note of this width. It keeps to its node's side, however long it is. */
export function noteCentre({ x, y, wide, tall }, [side, down], width) {
  return { x: x + side * (wide + (down ? -1 : 4) + width / 2), y: y + (down * tall) / RADIUS };
}

const boxAt = (spot, place, width) => ({ ...noteCentre(spot, place, width), width, height: 17 });

/** How much a box beside `spot` would hide, or stick out of the picture. */
function costOfCovering(box, spot, ink, half) {
  let cost = Math.abs(box.x) + box.width / 2 > half.x + 8 || Math.abs(box.y) + 9 > half.y + 12 ? 100 : 0;
  for (let x = box.x - box.width / 2; x <= box.x + box.width / 2; x += STRIDE) {
    for (const y of [box.y - STRIDE, box.y, box.y + STRIDE]) {
      if (ink.has({ x, y })) cost += distance({ x, y }, spot) < RADIUS + 20 ? 4 : 1; // an arrow's head may be there
    }
  }
  return cost;
}

function cheapest(places, costOf) {
  const costs = places.map((place, rank) => 0.6 * rank + costOf(place));
  return places[costs.indexOf(Math.min(...costs))];
}

const outlineOf = ({ x, y, wide, tall }) => ({ x, y, width: 2 * wide, height: 2 * tall });

function placeBadges(all, ink, half) {
  const taken = [];
  const badges = new Map();
  for (const spot of all.filter((each) => each.badge)) {
    const costOf = (box) =>
      100 *
        [...taken, ...all.filter((other) => other !== spot).map(outlineOf)].filter((other) =>
          overlap(box, other),
        ).length +
      costOfCovering(box, spot, ink, half);
    const places = spot.note ? BADGE_PLACES.filter(([side]) => side < 0) : BADGE_PLACES;
    badges.set(
      spot.key,
      cheapest(places, (place) => costOf(boxAt(spot, place, spot.badge))),
    );
    taken.push(boxAt(spot, badges.get(spot.key), spot.badge));
  }
  return badges;
}

function placeNotes(all, badges, ink, half) {
  const boxOf = (spot, place) => boxAt(spot, place, spot.note);
  const fixed = all.flatMap((spot) => [
    { x: spot.x, y: spot.y, width: 2 * RADIUS + 14, height: 2 * RADIUS, owner: spot },
    spot.badge && boxAt(spot, badges.get(spot.key), spot.badge),
  ]);
  // All start on the right, where the layout left room, and then move one by one if that is better.
  const notes = new Map(all.filter((spot) => spot.note).map((spot) => [spot, NOTE_PLACES[0]]));
  for (const spot of [...notes.keys(), ...notes.keys()]) {
    const obstacles = fixed.filter((box) => box && box.owner !== spot);
    for (const [other, place] of notes)
      if (other !== spot) obstacles.push({ ...boxOf(other, place), width: other.note + 8 });
    const costOf = (box) =>
      100 * obstacles.filter((other) => overlap(box, other)).length + costOfCovering(box, spot, ink, half);
    notes.set(
      spot,
      cheapest(NOTE_PLACES, (place) => costOf(boxOf(spot, place))),
    );
  }
  return new Map([...notes].map(([spot, place]) => [spot.key, place]));
}
