// From a course as Python sends it (see lessons/course.py) to whole frames.

const isObject = (value) => value !== null && typeof value === "object" && !Array.isArray(value);

/** A JSON merge patch. What does not change keeps its identity, so views can compare with ===. */
function patched(state, patch) {
  const result = { ...state };
  for (const [key, value] of Object.entries(patch)) {
    if (value === null) delete result[key];
    else result[key] = isObject(value) ? patched(state[key] ?? {}, value) : value;
  }
  return result;
}

/** Each frame with its `state`, and the state `before` it. */
export function unfold(frames) {
  let state = {};
  return frames.map((frame) => {
    const before = state;
    state = patched(state, frame.patch);
    return { ...frame, state, before };
  });
}

export const shownKeys = (state) => [...(state.main ?? []), ...(state.below ?? []), ...(state.side ?? [])];

/** Without the shading, bands and brackets that served the last step and would mislead in the next. */
export function withoutOverlays(state) {
  const cleared = (panel) => {
    if (panel.kind === "graph") return { ...panel, regions: {} };
    if (panel.kind !== "bars") return panel;
    const bars = Object.entries(panel.bars).filter(([, [, , , , , isBracket]]) => !isBracket);
    return { ...panel, marks: {}, bars: Object.fromEntries(bars) };
  };
  return {
    ...state,
    panels: Object.fromEntries(shownKeys(state).map((key) => [key, cleared(state.panels[key])])),
  };
}

export function chaptersOf(frames) {
  const chapters = [];
  frames.forEach((frame, index) => {
    if (chapters.at(-1)?.title !== frame.chapter) chapters.push({ title: frame.chapter, start: index });
    chapters.at(-1).end = index + 1;
  });
  return chapters;
}

/** After an edit, give each node that stays in its row its old column, and fit the others in. */
export function keepPositions(old, course) {
  for (const [key, layouts] of Object.entries(course.layouts)) {
    layouts.forEach((layout, number) => {
      const previous = old.layouts[key]?.[number];
      if (!layout.free || !previous?.free) return;
      const was = new Map(
        Object.entries(previous.nodes).map(([node, { name }]) => [name, previous.places[node]]),
      );
      const nodes = Object.entries(layout.nodes).map(([node, { name }]) => ({
        place: layout.places[node],
        old: was.get(name),
      }));
      const staying = nodes.filter((node) => node.old?.[1] === node.place[1]);
      if (staying.length < nodes.length / 2) return;
      for (const node of staying) node.place[0] = node.old[0];
      const settled = staying.map((node) => node.place);
      for (const { place } of nodes.filter((node) => !staying.includes(node))) {
        const isTaken = (x) => settled.some(([other, row]) => row === place[1] && Math.abs(other - x) < 0.99);
        let shift = 0;
        while (isTaken(place[0] + shift)) shift = shift > 0 ? -shift : 0.5 - shift;
        place[0] += shift;
        settled.push(place);
      }
    });
  }
}
