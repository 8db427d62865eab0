import { dataAt } from "./dom.ts";

/** How many earlier questions are offered. */
const shown = 3;

/** The questions that led to the one in Why not?, to go back along. */
export class Trail {
  private readonly box: HTMLElement;
  private earlier: string[] = [];

  constructor(box: HTMLElement, ask: (atom: string) => void) {
    this.box = box;
    box.addEventListener("click", (event) => {
      const place = dataAt(event, "back");
      const [atom] = place === null ? [] : this.earlier.splice(Number(place));
      if (atom === undefined) return;
      this.draw(atom);
      ask(atom);
    });
  }

  /** Notes that one question has led on to another. */
  extend(from: string, to: string): void {
    this.earlier.push(from);
    this.draw(to);
  }

  clear(): void {
    this.earlier = [];
    this.draw("");
  }

  private draw(asked: string): void {
    const buttons = this.earlier.map((atom, place) => {
      const button = Object.assign(document.createElement("button"), { type: "button", className: "link" });
      button.textContent = `‹ ${atom}`;
      button.setAttribute("data-back", String(place));
      return button;
    });
    const bare = (atom: string): string => atom.replaceAll(" ", "");
    const circle = this.earlier.some((atom) => bare(atom) === bare(asked));
    const note = circle ? ["↺ Asked already: this way leads only in a circle."] : [];
    this.box.replaceChildren(...note, ...buttons.slice(-shown).reverse());
  }
}
