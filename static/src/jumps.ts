import { dataAt } from "./dom.ts";

/** Skip and the jumps of a trace of ports. The server draws their buttons, and only for such a trace. */
export class Jumps {
  private readonly root: HTMLElement;
  /** The predicate that the reader chose, which the server does not know. */
  private predicate = "";

  constructor(root: HTMLElement) {
    this.root = root;
    root.addEventListener("change", (event) => {
      if (event.target instanceof HTMLSelectElement) this.predicate = event.target.value;
    });
  }

  /** Chooses the reader's predicate again in a list that was redrawn, if it is there. */
  show(): void {
    const list = this.root.querySelector("select");
    if (list === null || list.value === this.predicate) return;
    list.value = this.predicate;
    if (list.selectedIndex < 0) list.value = "";
  }

  /** Returns the move that a click asks for, or null. */
  clicked(event: Event): string | null {
    return this.move(dataAt(event, "jump"));
  }

  /** Returns the move that a key asks for, or null. */
  pressed(event: KeyboardEvent): string | null {
    const key = (event.shiftKey ? "Shift+" : "") + event.key.toUpperCase();
    const button = [...this.root.querySelectorAll("button")].find((b) => b.ariaKeyShortcuts === key);
    return this.move(button?.getAttribute("data-jump") ?? null);
  }

  private move(jump: string | null): string | null {
    return jump?.endsWith("-port") ? `${jump}:${this.root.querySelector("select")?.value ?? ""}` : jump;
  }
}
