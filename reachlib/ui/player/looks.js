// How each role is drawn. The colours themselves are in palette.css.
import { h } from "./dom.js";

export const RADIUS = 16;
export const FADED = 0.28; // the opacity of what a step is not about
export const FONT = '"Source Sans", system-ui, "Segoe UI", Helvetica, Arial, sans-serif';

const TONES = ["plain", "faded", "active", "chosen", "loose", "key", "yes", "no"];

// Every colour is backed by a shape, a fill or a dash, for those who cannot tell it from another.
export const NODE_LOOKS = {
  plain: { tone: "plain", shape: "dot", fill: "paper", border: 1.5 },
  faded: { tone: "faded", shape: "dot", fill: "paper", border: 1, text: "muted" },
  active: { tone: "active", shape: "dot", fill: "active-soft", border: 3.5 },
  chosen: { tone: "chosen", shape: "dot", fill: "chosen", border: 1.5, text: "paper" },
  loose: { tone: "loose", shape: "square", fill: "loose-soft", border: 2, size: 0.9 },
  key: { tone: "key", shape: "diamond", fill: "key-soft", border: 2.5, size: 1.12 },
  ghost: { tone: "key", shape: "dot", fill: "paper", border: 2, dashes: [6, 4], text: "key" },
  yes: { tone: "yes", shape: "hexagon", fill: "yes", border: 1.5, size: 1.12, text: "paper" },
  no: { tone: "no", shape: "square", fill: "no", border: 1.5, size: 0.9, text: "paper" },
};

export const EDGE_LOOKS = {
  plain: { tone: "plain", width: 1.3 },
  faded: { tone: "faded", width: 1.3, dashes: [3, 4] },
  fadedInFocus: { tone: "ink", width: 1.3, dashes: [3, 4] }, // grey would vanish in the highlight
  active: { tone: "active", width: 3.2, dashes: [12, 4] },
  chosen: { tone: "chosen", width: 3 },
  implied: { tone: "chosen", width: 2.6, dashes: [7, 6] },
  loose: { tone: "loose", width: 2.2, dashes: [10, 4, 2, 4] },
  key: { tone: "key", width: 2.4 },
  pointer: { tone: "key", width: 2.2, dashes: [2, 4] },
  yes: { tone: "yes", width: 4.5 },
  no: { tone: "no", width: 2.6, dashes: [4, 5] },
};

/** By Streamlit's theme inside the app, and by the system's anywhere else. */
export function standsOnDark(element) {
  const page = getComputedStyle(element).getPropertyValue("--st-background-color").trim();
  if (!page) return matchMedia("(prefers-color-scheme: dark)").matches;
  const pen = document.createElement("canvas").getContext("2d");
  pen.fillStyle = page; // reads back as #rrggbb
  return parseInt(pen.fillStyle.slice(3, 5), 16) < 128;
}

export function readColours(element) {
  const style = getComputedStyle(element);
  const names = ["paper", "ink", "muted", "now", ...TONES, ...TONES.map((tone) => `${tone}-soft`)];
  return Object.fromEntries(names.map((name) => [name, style.getPropertyValue(`--${name}`).trim()]));
}

export function nodeOptions(role, colours, opacity) {
  const look = NODE_LOOKS[role];
  if (!look) return { hidden: true };
  return {
    hidden: false,
    opacity,
    shape: look.shape,
    size: RADIUS * (look.size ?? 1),
    borderWidth: look.border,
    color: { background: colours[look.fill], border: colours[look.tone] },
    shapeProperties: { borderDashes: look.dashes ?? false },
  };
}

export function edgeOptions(role, colours, opacity) {
  const look = EDGE_LOOKS[role];
  if (!look) return { hidden: true };
  return {
    hidden: false,
    width: look.width,
    dashes: look.dashes ?? false,
    color: { color: colours[look.tone], inherit: false, opacity },
    arrows: { to: { enabled: true, scaleFactor: 0.62 - look.width * 0.06 } },
  };
}

const OUTLINES = {
  dot: "M7 8a6 6 0 1 0 12 0a6 6 0 1 0-12 0",
  square: "M7.5 2.5h11v11h-11z",
  diamond: "M13 1l7 7-7 7-7-7z",
  hexagon: "M6 8l3.5-6h7l3.5 6-3.5 6h-7z",
};

/** The legend's small picture for "node:ROLE", "edge:ROLE", "region:TONE" or a bare tone. */
export function swatch(key) {
  const [kind, role] = key.split(":");
  const look = { node: NODE_LOOKS, edge: EDGE_LOOKS }[kind]?.[role];
  if (!look) return h(`span.swatch.${role ? "shade" : "filled"}.${role ?? kind}`);
  const path = h("path", {
    d: look.shape ? OUTLINES[look.shape] : "M0 8h26",
    style: `fill: ${look.fill ? `var(--${look.fill})` : "none"}; stroke: var(--${look.tone})`,
    "stroke-width": look.width ?? Math.min(look.border, 2.2),
    "stroke-dasharray": look.dashes?.map((length) => length * 0.7).join(" "),
  });
  return h("svg", { viewBox: "0 0 26 16", "aria-hidden": "true" }, path);
}
