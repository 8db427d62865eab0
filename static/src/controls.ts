import { dataAt, find, isTyping } from "./dom.ts";
import { Finder } from "./finder.ts";
import { Jumps } from "./jumps.ts";
import type { Frame } from "./state.ts";

/** What the controls drive. */
export interface Steppable {
  move(to: string): void;
  seek(step: number): void;
}

const keys: Record<string, string> = {
  ArrowLeft: "back",
  ArrowRight: "next",
  "Shift+ArrowLeft": "back-round",
  "Shift+ArrowRight": "next-round",
  Home: "first",
  End: "last",
};

/** Long enough to read a step's sentence. */
const playEvery = 1100;
/** A slider on a fast screen would outrun the server's rate limit. */
const slideEvery = 16;

/** The step buttons, the slider, play, and their keys. */
export class Controls {
  private readonly root: HTMLElement;
  private readonly stepper: Steppable;
  private readonly slider: HTMLInputElement;
  private readonly play: HTMLButtonElement;
  private readonly jumps: Jumps;
  private readonly finder: Finder;
  private playing: number | undefined;
  private atEnd = false;
  private slideTarget: number | undefined;

  constructor(root: HTMLElement, stepper: Steppable) {
    this.root = root;
    this.stepper = stepper;
    this.slider = find(root, "input[type=range]", HTMLInputElement);
    this.play = find(root, ".play", HTMLButtonElement);
    this.jumps = new Jumps(find(root, ".jumps", HTMLElement));
    this.finder = new Finder(root, (to) => this.move(to));
    this.play.addEventListener("click", () => this.toggle());
    this.slider.addEventListener("input", () => {
      this.pause();
      this.slide(this.slider.valueAsNumber);
    });
    root.addEventListener("click", (event) => this.move(dataAt(event, "move") ?? this.jumps.clicked(event)));
  }

  /** settled is false while the server has yet to see the latest message. */
  show(frame: Frame, settled: boolean): void {
    const { step, last } = frame;
    this.slider.max = String(last);
    if (settled) this.slider.value = String(step);
    const count = (n: number): string => n.toLocaleString("en");
    find(this.root, ".counter", HTMLElement).textContent = `step ${count(step)} of ${count(last)}`;
    for (const button of this.root.querySelectorAll<HTMLButtonElement>("[data-move]")) {
      const to = button.getAttribute("data-move") ?? "";
      const backwards = to === "first" || to.startsWith("back");
      // A disabled button would drop the keyboard's focus.
      button.ariaDisabled = String(backwards ? step === 0 : step === last);
      if (to.endsWith("-round")) {
        button.ariaLabel = `${backwards ? "Back one" : "Next"} ${frame.round || "round"}`;
        button.title = `${button.ariaLabel} (${button.getAttribute("data-key")})`;
      }
    }
    this.jumps.show();
    this.atEnd = step === last && last > 0 && !frame.running;
    if (this.atEnd && settled) this.pause();
    this.labelPlay();
  }

  /** Acts on a key, unless it belongs to the element that has the focus. */
  key(event: KeyboardEvent): void {
    if (isTyping(event)) return;
    const target = event.target instanceof Element ? event.target : document.body;
    const to = keys[(event.shiftKey ? "Shift+" : "") + event.key] ?? this.jumps.pressed(event);
    // Space presses a button that the keyboard reached, but not one that was merely clicked.
    const presses = target.matches(":is(button, summary, [role=button]):not([data-clicked])");
    if (to !== null) this.move(to);
    else if (event.key === " " && !presses) this.toggle();
    else if (!this.finder.pressed(event)) return;
    event.preventDefault();
  }

  pause(): void {
    clearInterval(this.playing);
    this.playing = undefined;
    this.labelPlay();
  }

  /** Seeks at once, and then at most every slideEvery. */
  private slide(step: number): void {
    const idle = this.slideTarget === undefined;
    this.slideTarget = step;
    if (!idle) return;
    this.stepper.seek(step);
    setTimeout(() => {
      const latest = this.slideTarget ?? step;
      this.slideTarget = undefined;
      if (latest !== step) this.slide(latest);
    }, slideEvery);
  }

  private move(to: string | null): void {
    if (to === null) return;
    this.pause();
    this.stepper.move(to);
  }

  private toggle(): void {
    if (this.playing !== undefined) {
      this.pause();
      return;
    }
    this.stepper.move(this.atEnd ? "first" : "next");
    this.playing = window.setInterval(() => this.stepper.move("next"), playEvery);
    this.labelPlay();
  }

  private labelPlay(): void {
    const idle = this.atEnd ? "Replay" : "Play";
    this.play.textContent = this.playing === undefined ? idle : "Pause";
  }
}

// Marks a button that has the focus only because it was clicked. See Controls.key.
addEventListener("pointerdown", (event) => {
  const button = event.target instanceof Element ? event.target.closest("button") : null;
  button?.setAttribute("data-clicked", "");
  button?.addEventListener("blur", () => button.removeAttribute("data-clicked"), { once: true });
});
