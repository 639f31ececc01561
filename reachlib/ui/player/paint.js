// What is painted under and over vis-network's nodes and edges: shading, highlights and words.
import { fontInside, LINE_HEIGHT, NAME_FONT, NOTE_FONT, textWidth } from "./geometry.js";
import { EDGE_LOOKS, FADED, NODE_LOOKS, RADIUS } from "./looks.js";
import { controlPoint, endsOf, noteCentre, pointOn } from "./routing.js";

export function paintUnder(pen, scene) {
  const { state, colours, marked, lit } = scene;
  for (const [name, [members, tone]] of Object.entries(state.regions)) {
    if (name === "corner") {
      const { x, y } = scene.at.get(members[0]);
      pen.fillStyle = colours[`${tone}-soft`];
      pen.fillRect(x, y, 1e4, 1e4);
    }
    const binds = (edge) => !["loose", "faded", "pointer"].includes(state.edges[edge][0]);
    const inside = Object.keys(state.edges).filter(
      (edge) => binds(edge) && endsOf(edge).every((end) => members.includes(end)),
    );
    glow(pen, scene, [...members, ...inside], colours[`${tone}-soft`], 11, 2 * RADIUS);
  }
  glow(pen, scene, marked, colours.now, 8, 13);
  if (lit) glow(pen, scene, [lit], colours.active, 7, 0);
}

function glow(pen, scene, keys, colour, rim, width) {
  pen.save();
  Object.assign(pen, { fillStyle: colour, strokeStyle: colour, lineWidth: width, lineCap: "round" });
  for (const key of keys) {
    pen.beginPath();
    if (scene.isVisible(key) && key[0] === "n") {
      const { x, y, wide, tall, lines } = scene.at.get(key);
      roundBox(pen, x, y, wide + rim, tall + rim, (lines ? 10 : RADIUS) + rim);
      pen.fill();
    } else if (scene.isVisible(key)) {
      const [from, control, to] = curveOf(scene, key);
      pen.moveTo(from.x, from.y);
      pen.quadraticCurveTo(control.x, control.y, to.x, to.y);
      if (from !== to) pen.stroke();
    }
  }
  pen.restore();
}

function roundBox(pen, x, y, wide, tall, radius) {
  const corners = [
    [1, -1],
    [1, 1],
    [-1, 1],
    [-1, -1],
  ].map(([a, b]) => [x + a * wide, y + b * tall]);
  pen.moveTo(x, y - tall);
  corners.forEach((corner, place) => pen.arcTo(...corner, ...corners[(place + 1) % 4], radius));
  pen.closePath();
}

/** A node whose name is inside it. Its corners are round, square or cut, after its role's shape. */
function paintBox(pen, { x, y, wide, tall }, look, colours) {
  pen.beginPath();
  const cut = { diamond: 10, hexagon: 6 }[look.shape];
  if (cut) {
    const side = [
      [wide - cut, -tall],
      [wide + 2, 0],
      [wide - cut, tall],
    ];
    for (const sign of [1, -1])
      for (const [across, down] of side) pen.lineTo(x + sign * across, y + sign * down);
    pen.closePath();
  } else roundBox(pen, x, y, wide, tall, look.shape === "dot" ? 10 : 0);
  Object.assign(pen, {
    fillStyle: colours[look.fill],
    strokeStyle: colours[look.tone],
    lineWidth: look.border,
  });
  pen.setLineDash(look.dashes ?? []);
  pen.fill();
  pen.stroke();
  pen.setLineDash([]);
}

function curveOf(scene, edge) {
  const [from, to] = endsOf(edge).map((end) => scene.at.get(end));
  return [from, controlPoint(from, to, scene.bends.get(edge) ?? 0), from === to ? to : scene.endOf(edge)];
}

export function paintOver(pen, scene) {
  const { state, colours } = scene;
  pen.save();
  Object.assign(pen, { textAlign: "center", textBaseline: "middle" });
  pen.setLineDash([]);
  for (const caption of scene.captions) write(pen, caption.text, caption, NOTE_FONT, colours.muted);
  for (const [edge, [role, label]] of Object.entries(state.edges)) {
    if (!label || !scene.isVisible(edge)) continue;
    writeOnTag(
      pen,
      label,
      pointOn(...curveOf(scene, edge), 0.5),
      colours.ink,
      colours[`${EDGE_LOOKS[role].tone}-soft`],
    );
  }
  for (const key of Object.keys(state.nodes)) {
    if (scene.isVisible(key)) paintWords(pen, key, scene);
    if (scene.isVisible(key) && scene.isFaded(key)) veil(pen, scene.at.get(key), colours);
  }
  pen.restore();
}

/** Fades a node without letting the edges under it show through. */
function veil(pen, { x, y, wide, tall, lines }, colours) {
  Object.assign(pen, { globalAlpha: 0.9 - FADED, fillStyle: colours.paper });
  pen.beginPath();
  roundBox(pen, x, y, wide + 2.5, tall + 2.5, lines ? 4 : RADIUS - 4);
  pen.fill();
  pen.globalAlpha = 1;
}

function paintWords(pen, key, scene) {
  const { state, at, notes, badges, colours } = scene;
  const [name, role, note, badge] = state.nodes[key];
  const spot = at.get(key);
  const ink = scene.isFaded(key) ? colours.faded : role === "faded" ? colours.muted : colours.ink;
  const beside = (text, places) => noteCentre(spot, places.get(key), textWidth(text, NOTE_FONT) + 7);
  const inside = colours[NODE_LOOKS[role].text ?? "ink"];
  if (spot.lines) {
    paintBox(pen, spot, NODE_LOOKS[role], colours);
    const count = spot.lines.length + Boolean(note);
    const line = (place) => ({ x: spot.x, y: spot.y + (place - (count - 1) / 2) * LINE_HEIGHT });
    spot.lines.forEach((words, place) => write(pen, words, line(place), NAME_FONT, inside));
    write(pen, note, line(count - 1), NOTE_FONT, NODE_LOOKS[role].text ? inside : colours.chosen);
  } else {
    write(pen, name, spot, fontInside(name), inside);
    if (note) write(pen, note, beside(note, notes), NOTE_FONT, ink, colours.paper);
  }
  if (badge) writeOnTag(pen, badge, beside(badge, badges), colours.paper, colours.ink);
}

/** Words, with a rim in the colour `rim` so that they stay legible over an edge. */
function write(pen, text, { x, y }, font, colour, rim) {
  Object.assign(pen, { font, fillStyle: colour, strokeStyle: rim, lineWidth: 4.5, lineJoin: "round" });
  if (rim) pen.strokeText(text, x, y + 1);
  pen.fillText(text, x, y + 1);
}

function writeOnTag(pen, text, { x, y }, colour, backing) {
  const width = textWidth(text, NOTE_FONT) + 7;
  pen.fillStyle = backing;
  pen.beginPath();
  roundBox(pen, x, y, width / 2, 9, 5);
  pen.fill();
  write(pen, text, { x, y }, NOTE_FONT, colour);
}
