// From a course as Python sends it (see lessons/kit/course.py) to whole frames.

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

/** Each frame with its `state`; so too its question and the stops of its slider. */
export function unfold(frames) {
  let state = {};
  return frames.map(({ question, slider, ...frame }) => {
    const before = state;
    const whole = (part) => ({ ...part, state: patched(before, part.patch) });
    state = patched(before, frame.patch);
    return {
      ...frame,
      state,
      question: question && whole(question),
      slider: slider && { ...slider, stops: slider.stops.map(whole), stop: slider.start },
    };
  });
}

export const shownKeys = (state) => [...(state.main ?? []), ...(state.below ?? []), ...(state.side ?? [])];

/** With every step, or with each run of repeats folded into its summary. */
export const inView = (frames, everyStep) =>
  frames.filter(({ fold }) => fold !== (everyStep ? "summary" : "detail"));

/** The frame that stands for `frame` among those in view: itself, its summary, or its first repeat. */
export function standIn(all, frame, everyStep) {
  let place = all.indexOf(frame);
  if (!everyStep) while (all[place].fold === "detail") place += 1;
  else if (frame.fold === "summary") while (all[place - 1]?.fold === "detail") place -= 1;
  return all[place];
}

const stemOf = (term) => term.toLowerCase().replace(/s$/, "");

/** The frame that introduces a term, or at which a former chapter now begins. */
export const anchored = (all, name) =>
  all.find(({ anchors }) => anchors?.some((anchor) => anchor === name)) ??
  all.find(({ anchors }) => anchors?.some((anchor) => stemOf(anchor) === stemOf(name)));

/** The frame at a link's place (see ui/lesson/links.py), or the nearest one. */
export function frameAt(all, { chapter, at, step = 1 }) {
  const first = all.find((frame) => frame.chapter === chapter) ?? anchored(all, chapter ?? at ?? "");
  if (!first) return null;
  const rest = all.slice(all.indexOf(first)).filter((frame) => frame.chapter === first.chapter);
  const steps = at ? rest : inView(rest, true);
  return steps[Math.min(step, steps.length) - 1] ?? first;
}

/** A frame's place for a link. Steps are counted unfolded, so that the switch does not change them. */
export function placeOf(all, frame) {
  const upTo = all.slice(0, all.indexOf(frame) + 1).filter(({ chapter }) => chapter === frame.chapter);
  return { chapter: frame.chapter, step: inView(upTo, true).length };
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
