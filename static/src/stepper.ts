import { Connection } from "./connection.ts";
import { Controls } from "./controls.ts";
import { dataAt, find, patch } from "./dom.ts";
import { type Checked, type Drawer, type Frame, lastStep, type Message, type State } from "./state.ts";
import { Viewport } from "./viewport.ts";

/** What the page around a stepper wants to hear of. */
export interface Hooks {
  shown(frame: Frame): void;
  checked?(reply: Checked): void;
}

/** Shows one run, and steers it. The page that the server drew stands until the first move. */
export class Stepper {
  /** The run on show. After a dropped socket, this is all that it takes to get it back. */
  state: State;
  readonly controls: Controls;
  private readonly root: HTMLElement;
  private readonly hooks: Hooks;
  private readonly viewport: Viewport;
  private readonly connection: Connection;
  private readonly filter: HTMLInputElement;
  /** Messages that came while the socket was not open. */
  private waiting: Message[] = [];
  /** The ids of the last message that steers, and of the last that opened a run. */
  private steered = 0;
  private openedBy = 0;
  private stale = false;
  private trouble = "";

  constructor(root: HTMLElement, largestFit: number, hooks: Hooks) {
    this.root = root;
    this.hooks = hooks;
    this.state = JSON.parse(root.getAttribute("data-state") ?? "") as State;
    this.viewport = new Viewport(find(root, ".stage", HTMLElement), largestFit);
    this.controls = new Controls(find(root, ".controls", HTMLElement), this);
    this.filter = find(root, ".filter", HTMLInputElement);
    this.connection = new Connection({
      opened: () => this.opened(),
      closed: () => this.setTrouble("The connection is lost, and nothing else is. Reconnecting…"),
      refused: () => this.setTrouble("The text is too long: it is over the limit on program text."),
      received: (reply) => (reply.kind === "frame" ? this.received(reply) : hooks.checked?.(reply)),
    });
    root.addEventListener("click", (event) => this.clicked(event));
    root.addEventListener("keydown", (event) => this.pressed(event));
    this.filter.addEventListener("input", () => this.show({ filter: this.filter.value, page: 0 }));
  }

  /** Takes over the frame that the server drew into the page. */
  adopt(): void {
    const frame = JSON.parse(this.root.getAttribute("data-frame") ?? "") as Frame;
    this.received(frame);
    if (frame.running) this.connection.connect();
  }

  open(state: State): void {
    this.state = state;
    this.waiting = [];
    this.controls.pause();
    this.viewport.reset();
    this.markStale(false);
    this.openedBy = this.steer({ do: "open", state });
  }

  /** Asks what is wrong with a text, without running it. */
  check(state: State): void {
    this.connection.send({ do: "check", state });
  }

  move(to: string): void {
    this.steer({ do: "move", to });
  }

  seek(step: number): void {
    this.steer({ do: "seek", step });
  }

  markStale(stale: boolean): void {
    this.stale = stale;
    this.root.classList.toggle("stale", stale);
    this.setTrouble(this.trouble);
  }

  private setTrouble(trouble: string): void {
    this.trouble = trouble;
    const edited = this.stale ? "The text has changed. Run it to redraw." : "";
    find(this.root, ".stale-note", HTMLElement).textContent = trouble || edited;
  }

  private steer(message: Message): number {
    if (!this.connection.open && message.do !== "open") this.waiting.push(message);
    this.steered = this.connection.send(message);
    this.root.ariaBusy = "true";
    return this.steered;
  }

  private opened(): void {
    this.setTrouble("");
    this.openedBy = this.steer({ do: "open", state: this.state });
  }

  private received(frame: Frame): void {
    for (const [name, html] of Object.entries(frame.parts ?? {})) {
      const part = this.root.querySelector(`[data-part=${name}]`);
      if (part !== null) patch(part, html);
    }
    if (frame.id < this.openedBy) return; // of a run that has been replaced
    const settled = frame.id >= this.steered;
    const { pane, filter, page } = settled ? frame.position : this.state;
    this.state = { ...this.state, ...frame.position, pane, filter, page };
    this.root.ariaBusy = String(!settled || frame.running);
    find(this.root, ".drawer", HTMLElement).hidden = frame.position.pane === "";
    this.filter.hidden = pane !== "list" && pane !== "answers";
    if (this.filter.value !== filter) this.filter.value = filter;
    this.controls.show(frame, settled);
    this.viewport.refresh();
    this.hooks.shown(frame);
    // Moves are relative to a step, so they wait until a reopened run has got back to it.
    const caughtUp = !frame.running || frame.position.step === lastStep || frame.position.step < frame.last;
    if (caughtUp && this.connection.open) for (const message of this.waiting.splice(0)) this.steer(message);
  }

  private show(change: Partial<Drawer>): void {
    this.state = { ...this.state, ...change };
    const { pane, focus, filter, page } = this.state;
    this.steer({ do: "show", drawer: { pane, focus, filter, page } });
  }

  private clicked(event: Event): void {
    const [seek, open, pane, page, order] = ["seek", "open", "pane", "page", "do"].map((name) => dataAt(event, name));
    if (seek) this.seek(Number(seek));
    else if (open === "0") this.seek(0);
    else if (open) this.show({ pane: "detail", focus: Number(open) });
    else if (page) this.show({ page: Number(page) });
    else if (order === "stop" || order === "continue") this.steer({ do: order });
    else if (pane === "" || pane === this.state.pane) this.show({ pane: "", focus: 0 });
    else if (pane) this.show({ pane, filter: "", page: 0 });
  }

  private pressed(event: KeyboardEvent): void {
    if (event.key === "Escape" && this.state.pane !== "") this.show({ pane: "", focus: 0 });
    // A button that is drawn in SVG does not click itself.
    if ((event.key === "Enter" || event.key === " ") && event.target instanceof SVGElement) {
      event.preventDefault();
      this.clicked(event);
    }
  }
}
