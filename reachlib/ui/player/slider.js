// The slider of a step that the learner can vary.
import { h } from "./dom.js";

export class Slider {
  constructor(onMove) {
    this.input = h("input", { type: "range", min: 0 });
    this.input.addEventListener("input", () => {
      this.slider.stop = Number(this.input.value);
      onMove();
    });
    this.name = h("span");
    this.reading = h("b");
    this.element = h("label.slider", { hidden: true }, this.name, this.input, this.reading);
  }

  show(slider) {
    this.slider = slider;
    this.element.hidden = !slider;
    if (!slider) return;
    const { reading } = slider.stops[slider.stop];
    Object.assign(this.input, { max: slider.stops.length - 1, value: slider.stop, ariaValueText: reading });
    this.name.textContent = this.input.ariaLabel = slider.label;
    this.reading.textContent = reading;
  }
}
