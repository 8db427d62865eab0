import { session } from "./dom.ts";
import { linkTo } from "./link.ts";
import type { State } from "./state.ts";

/** Browsers refuse to rewrite the address much more often than this. */
const spacing = 120;
const unsavedKey = "fixlab-unsaved";

/** Keeps the whole state in the address bar. */
export class Address {
  private readonly state: () => State;
  private timer: number | undefined;
  private owed = false;

  constructor(state: () => State) {
    this.state = state;
    // A reload can come before the address has caught up.
    addEventListener("pagehide", () => {
      if (this.owed) session((s) => s.setItem(unsavedKey, JSON.stringify([location.href, linkTo(this.state())])));
    });
  }

  /** Returns the fragment to open: the address's own, or what a reload would have lost. */
  static fragment(): string {
    let link = location.href;
    session((s) => {
      const [from, to] = JSON.parse(s.getItem(unsavedKey) ?? "[]") as string[];
      s.removeItem(unsavedKey);
      if (from === link && to !== undefined) link = to;
    });
    return new URL(link).hash;
  }

  update(): void {
    this.owed = true;
    if (this.timer !== undefined) return;
    try {
      history.replaceState(null, "", linkTo(this.state()));
      this.owed = false;
    } catch {
      // Too soon for this browser: try again below.
    }
    this.timer = window.setTimeout(() => {
      this.timer = undefined;
      if (this.owed) this.update();
    }, spacing);
  }
}
