// Walks a lesson with Predict on, so that questions are measured too. Returns what is wrong, by step.
(root) => {
  const { player } = root,
    faults = [];
  const all = (selector) => [...root.querySelectorAll(selector)].filter((e) => e.checkVisibility());
  const box = (element) => element.getBoundingClientRect();
  const shared = (a, b) =>
    Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1.5 &&
    Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 1.5;
  const within = (a, b) =>
    a.left > b.left - 1.5 && a.right < b.right + 1.5 && a.top > b.top - 1.5 && a.bottom < b.bottom + 1.5;
  const screen = { left: 0, top: 0, right: innerWidth, bottom: innerHeight };
  const fault = (what, ...parts) =>
    faults.push([player.index + 1, what, ...parts.map((e) => e.className)].join(" "));
  const apart = (elements) =>
    elements.forEach((a, at) =>
      elements.slice(at + 1).forEach((b) => shared(box(a), box(b)) && fault("overlap", a, b)),
    );
  player.frames = player.all; // the repeats and their summaries alike
  player.predict(true);
  for (let isLast = false; !isLast; player.advance()) {
    isLast = player.isAtEnd;
    for (const graph of player.stage.graphs) graph.draw(); // as its observer would, a frame later
    apart(all("header, .top, .picker, figure, .legend, .listing, .narration, .transport"));
    apart(all(".zoom, .targets button"));
    for (const part of all(".main, .sentence, .choices button, .transport > *, .legend li"))
      if (!within(box(part), screen)) fault("off screen", part);
    for (const node of all(".targets button"))
      if (!within(box(node), box(node.closest(".graph")))) fault("node cut off", node);
    for (const figure of all("figure"))
      if (!within(box(figure), box(figure.closest(".scene, .side, .extras")))) fault("cut off", figure);
    for (const part of all("figcaption, .counter, .sentence, .scroller, .square, .picker, .bracket span"))
      if (part.scrollWidth > part.clientWidth + 1) fault("too wide", part, part.parentElement);
    for (const part of all(".square, .is-bars .scroller, .is-tally .scroller"))
      if (part.scrollHeight > part.clientHeight + 2) fault("too tall", part, part.parentElement);
    if (box(root.querySelector(".main")).height < (innerWidth < 500 ? 260 : 200)) fault("small picture");
  }
  return faults;
};
