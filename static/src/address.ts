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
  private kept = false;

  constructor(state: () => State) {
    this.state = state;
    // A reload fetches the address as it was when asked for, which may be before it had caught up.
    addEventListener("pagehide", () => {
      if (this.kept) session((s) => s.setItem(unsavedKey, JSON.stringify([location.href, linkTo(this.state())])));
    });
  }

  /** Returns the fragment to open: the address's own, what a reload would have lost, or with neither the tab's last. */
  static fragment(): string {
    let link = location.href;
    session((s) => {
      const [from, to] = JSON.parse(s.getItem(unsavedKey) ?? "[]") as string[];
      s.removeItem(unsavedKey);
      const [visit] = performance.getEntriesByType("navigation");
      const reloaded = visit instanceof PerformanceNavigationTiming && visit.type === "reload";
      if ((reloaded || from === link || location.search + location.hash === "") && to !== undefined) link = to;
    });
    return new URL(link).hash;
  }

  update(): void {
    this.owed = true;
    this.kept = true;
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
