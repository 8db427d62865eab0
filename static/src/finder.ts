import { dataAt, find } from "./dom.ts";

/** How long typing must pause before the search begins. */
const typingPause = 250;

/** Finds a step by what it mentions. The server searches, and each search is a move. */
export class Finder {
  private readonly row: HTMLElement;
  private readonly field: HTMLInputElement;
  private readonly button: HTMLElement;
  private readonly move: (to: string) => void;
  /** Set while something has been typed and not yet looked for. */
  private typingTimer: number | undefined;

  constructor(controls: HTMLElement, move: (to: string) => void) {
    this.row = find(controls, ".finder", HTMLElement);
    this.field = find(this.row, "input", HTMLInputElement);
    this.button = find(controls, ".find", HTMLElement);
    this.move = move;
    this.button.addEventListener("click", () => this.setOpen(this.button.ariaExpanded !== "true"));
    this.field.addEventListener("input", () => {
      clearTimeout(this.typingTimer);
      this.typingTimer = window.setTimeout(() => this.search("this"), typingPause);
    });
    this.row.addEventListener("click", (event) => {
      const direction = dataAt(event, "match");
      if (direction !== null) this.search(direction);
    });
    this.row.addEventListener("keydown", (event) => this.pressedWithin(event));
  }

  /** Acts on a key that was pressed outside any field, and reports whether it was one of the finder's. */
  pressed(event: KeyboardEvent): boolean {
    const again = event.key.toLowerCase() === "f";
    if (again && this.field.value !== "") {
      this.show(true);
      this.search(event.shiftKey ? "back" : "next");
    } else if (again || event.key === "/") this.setOpen(true);
    else return false;
    return true;
  }

  private pressedWithin(event: KeyboardEvent): void {
    const plainEnter = event.key === "Enter" && !event.isComposing && !event.ctrlKey && !event.metaKey;
    if (event.key === "Escape") this.setOpen(false);
    else if (plainEnter && event.target === this.field) this.search(event.shiftKey ? "back" : "next");
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  private show(open: boolean): void {
    this.row.hidden = !open;
    this.button.ariaExpanded = String(open);
  }

  private setOpen(open: boolean): void {
    this.show(open);
    if (open) {
      this.field.focus();
      this.field.select();
    } else {
      this.stopWaiting();
      this.move("this-match:"); // ends a search that is still going
      this.button.focus();
    }
  }

  private stopWaiting(): void {
    clearTimeout(this.typingTimer);
    this.typingTimer = undefined;
  }

  private search(direction: string): void {
    // Enter straight after typing must not pass over the match that waiting would have shown.
    const from = direction === "next" && this.typingTimer !== undefined ? "this" : direction;
    this.stopWaiting();
    this.move(`${from}-match:${this.field.value}`);
  }
}
