// On a narrow screen: the other panels go below the step buttons, and a swipe steps.
import { h } from "./dom.js";

const NARROW = "(max-width: 850px)"; // as in phone.css
const SWIPE = 50; // pixels

export class Phone {
  /** `on(target, type, listener)` listens for as long as the player lasts. */
  constructor(player, on) {
    this.player = player;
    this.element = h("div.extras");
    this.narrow = matchMedia(NARROW);
    on(this.narrow, "change", () => player.frames && player.render());
    on(player.lesson, "touchstart", (event) => this.press(event));
    on(player.lesson, "touchend", (event) => this.release(event));
  }

  arrange() {
    const { stage, data } = this.player;
    const isApart = this.narrow.matches && data.mode !== "picture";
    if (isApart === this.element.hasChildNodes()) return;
    if (isApart) return this.element.append(stage.areas.below, stage.side);
    stage.legend.before(stage.areas.below);
    stage.element.append(stage.side);
  }

  /** A finger on a control, a list that scrolls or a zoomed picture has other business. */
  press({ touches, target }) {
    const isFree = touches.length === 1 && !target.closest("input, select, .chapters, .picker, .zoomed");
    this.start = isFree ? touches[0] : null;
  }

  release({ changedTouches: [end] }) {
    const { start, player } = this;
    if (!start || player.frames.length < 2) return;
    const [across, down] = [end.clientX - start.clientX, end.clientY - start.clientY];
    if (Math.abs(across) < Math.max(SWIPE, 2 * Math.abs(down))) return;
    if (across < 0) player.transport.forward();
    else player.transport.back();
  }
}
