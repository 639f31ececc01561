// The link to the step in view, and an address bar that keeps up with it.

const PAUSE_MS = 350; // Safari refuses more than 100 changes of address in 30 seconds

/** Python supplies the graph and options; only the browser knows the query and the step. */
export function linkTo({ data, place, pair }) {
  const { link } = data.app;
  if (!link) return null;
  // The graph goes last: it has a checksum, so a link that is cut short is noticed.
  const parameters = { v: link.v, ...place, ...(pair && { pair: pair.join(",") }), ...link };
  return `${location.origin}${location.pathname}?${new URLSearchParams(parameters)}`;
}

/** Rewrites the history's current entry, and so adds none. */
export class AddressBar {
  constructor(player) {
    this.player = player;
  }

  follow() {
    this.isStale = true;
    if (!this.timer) this.write();
  }

  write() {
    const { player } = this;
    this.timer = null;
    const isHere = player.element.isConnected && location.pathname.endsWith(`/${player.data.lesson.slug}`);
    if (!this.isStale || !isHere) return;
    this.isStale = false;
    history.replaceState(history.state, "", linkTo(player) ?? location.pathname);
    this.timer = setTimeout(() => this.write(), PAUSE_MS);
  }
}
