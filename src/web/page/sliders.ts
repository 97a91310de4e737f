// A control for each number that the script marks.

import type { Slider } from "./protocol";

const STEPS = 300;

/** The number as it is written into the script. */
function written({ ends, logarithmic, whole }: Slider, share: number): string {
  const [first, last] = ends;
  const value = logarithmic ? first * (last / first) ** share : first + (last - first) * share;
  if (whole) return String(Math.round(value));
  // Enough digits to tell one step from the next, and never a whole number, which would make it a slider of those.
  const digits = (step: number): number => Math.min(Math.max(Math.ceil(-Math.log10(Math.abs(step) / STEPS)), 1), 16);
  if (logarithmic) return Number(value.toExponential(digits(Math.log(last / first)))).toExponential().replace("e+", "e");
  return Math.abs(last - first) < 1e-12 ? value.toExponential(3) : value.toFixed(digits(last - first)).replace(/(\.\d+?)0+$/, "$1");
}

function shareOf({ ends: [first, last], logarithmic, value }: Slider): number {
  return logarithmic ? Math.log(value / first) / Math.log(last / first) : (value - first) / (last - first);
}

export class Sliders {
  private shape = "";

  constructor(
    private readonly parent: HTMLElement,
    private readonly moved: (place: number, number: string) => void,
  ) {}

  /** The controls are kept while they are the same ones, so that a drag goes on. */
  show(sliders: Slider[], code: string): void {
    const shape = JSON.stringify(sliders.map(({ name, ends, logarithmic, whole }) => [name, ends, logarithmic, whole]));
    if (shape !== this.shape) this.parent.replaceChildren(...sliders.map((slider, place) => this.control(slider, place)));
    this.shape = shape;
    sliders.forEach((slider, place) => {
      const [text, input] = (this.parent.children[place]?.children ?? []) as unknown as [HTMLElement, HTMLInputElement];
      const number = code.slice(slider.from, slider.to);
      if (input.ariaValueText === number) return;
      input.valueAsNumber = Math.round(Number(input.max) * shareOf(slider));
      text.textContent = `${slider.name} = ${(input.ariaValueText = number)}`;
    });
  }

  private control(slider: Slider, place: number): HTMLElement {
    const [label, text, input] = [document.createElement("label"), document.createElement("span"), document.createElement("input")];
    const steps = slider.whole && !slider.logarithmic ? Math.min(Math.abs(slider.ends[1] - slider.ends[0]), 10 * STEPS) : STEPS;
    Object.assign(input, { type: "range", max: steps, ariaLabel: slider.name });
    input.oninput = () => {
      const number = written(slider, input.valueAsNumber / steps);
      text.textContent = `${slider.name} = ${(input.ariaValueText = number)}`;
      this.moved(place, number);
    };
    label.append(text, input);
    return label;
  }
}
