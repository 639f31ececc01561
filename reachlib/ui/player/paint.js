// What is painted under and over vis-network's nodes and edges: shading, highlights and words.
import { fontInside, NAME_FONT, nameAndNote, NOTE_FONT, shortName, textWidth } from "./geometry.js";
import { EDGE_LOOKS, NODE_LOOKS, RADIUS } from "./looks.js";
import { controlPoint, endsOf, nameBox, noteCentre, pointOn } from "./routing.js";

export function paintUnder(pen, scene) {
  const { state, colours, marked, lit } = scene;
  for (const [members, tone] of Object.values(state.regions)) {
    const binds = (edge) => !["loose", "faded", "pointer"].includes(state.edges[edge][0]);
    const inside = Object.keys(state.edges).filter(
      (edge) => binds(edge) && endsOf(edge).every((end) => members.includes(end)),
    );
    glow(pen, scene, [...members, ...inside], colours[`${tone}-soft`], RADIUS + 11, 2 * RADIUS);
  }
  glow(pen, scene, marked, colours.now, RADIUS + 9, 13);
  if (lit) glow(pen, scene, [lit], colours.active, RADIUS + 7, 0);
}

function glow(pen, scene, keys, colour, radius, width) {
  pen.save();
  Object.assign(pen, { fillStyle: colour, strokeStyle: colour, lineWidth: width, lineCap: "round" });
  for (const key of keys) {
    pen.beginPath();
    if (scene.isVisible(key) && key[0] === "n") {
      pen.arc(scene.at.get(key).x, scene.at.get(key).y, radius, 0, 2 * Math.PI);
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
  }
  pen.restore();
}

function paintWords(pen, key, { state, at, notes, badges, colours }) {
  const [name, role, note, badge] = state.nodes[key];
  const spot = at.get(key);
  const ink = role === "faded" ? colours.muted : colours.ink;
  const beside = (text, places) => noteCentre(spot, places.get(key), textWidth(text, NOTE_FONT) + 7);
  const font = fontInside(name);
  if (font) {
    write(pen, name, spot, font, colours[NODE_LOOKS[role].text ?? "ink"]);
  } else if (spot.name) {
    write(pen, shortName(name), nameBox(spot), NAME_FONT, ink, colours.paper);
  }
  const words = spot.name ? note : nameAndNote(name, note);
  if (words) write(pen, words, beside(words, notes), NOTE_FONT, ink, colours.paper);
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
  pen.roundRect(x - width / 2, y - 9, width, 18, 5);
  pen.fill();
  write(pen, text, { x, y }, NOTE_FONT, colour);
}
