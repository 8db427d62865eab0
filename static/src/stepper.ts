import { Connection } from "./connection.ts";
import { Controls } from "./controls.ts";
import { dataAt, find, patch } from "./dom.ts";
import { pickedPoint } from "./picking.ts";
import {
  type Checked,
  type Drawer,
  type Exported,
  emptyState,
  type Frame,
  lastStep,
  type Message,
  type Reply,
  type RoomReport,
  type State,
} from "./state.ts";
import { Trail } from "./trail.ts";
import { Viewport } from "./viewport.ts";

/** How long typing in an input must pause before the run starts again. */
const typingPause = 600;
const resizePause = 150;
const noticeTime = 4000;

/** How a stepper notifies the page around it. */
export interface Hooks {
  shown(frame: Frame): void;
  checked?(reply: Checked): void;
  /** The socket is open, for the first time or again. */
  connected?(): void;
  room?(report: RoomReport): void;
  exported?(file: Exported): void;
}

/** Shows one run, and steers it. The page that the server drew is used until the first move. */
export class Stepper {
  /** The run on show. After a dropped socket, this is all that it takes to get it back. */
  state: State;
  readonly controls: Controls;
  private readonly root: HTMLElement;
  private readonly hooks: Hooks;
  private readonly viewport: Viewport;
  private readonly connection: Connection;
  private readonly filter: HTMLInputElement;
  private readonly trail: Trail;
  /** Messages that came while the socket was not open. */
  private waiting: Message[] = [];
  /** The ids of the last message that steers, and of the last that opened a run. */
  private lastSteerId = 0;
  private lastOpenId = 0;
  private typingTimer: number | undefined;
  private resizeTimer: number | undefined;
  /** The width that the server was last told of. */
  private toldWidth = 0;
  private stale = false;
  private problem = "";

  constructor(root: HTMLElement, largestFit: number, hooks: Hooks) {
    this.root = root;
    this.hooks = hooks;
    this.state = { ...emptyState, ...(JSON.parse(root.getAttribute("data-state") ?? "") as State) };
    this.viewport = new Viewport(find(root, ".stage", HTMLElement), largestFit);
    this.controls = new Controls(find(root, ".controls", HTMLElement), this);
    this.filter = find(root, ".filter", HTMLInputElement);
    this.trail = new Trail(find(root, ".trail", HTMLElement), (filter) => this.showDrawer({ filter }));
    this.connection = new Connection({
      opened: () => this.opened(),
      closed: (reason) => this.setProblem(`${reason || "The connection is lost, and nothing else is."} Reconnecting…`),
      refused: (reason) => this.setProblem(`The text is too long. ${reason}`),
      received: (reply) => this.received(reply),
    });
    new ResizeObserver(() => this.relayOutSoon()).observe(find(root, ".stage", HTMLElement));
    root.addEventListener("click", (event) => this.clicked(event));
    root.addEventListener("keydown", (event) => this.pressed(event));
    root.addEventListener("change", (event) => this.changed(event));
    root.addEventListener("input", (event) => this.changed(event));
    this.filter.addEventListener("input", () => {
      this.trail.clear();
      this.showDrawer({ filter: this.filter.value, page: 0 });
    });
  }

  /** Takes over the frame that the server drew into the page. */
  adopt(): void {
    const frame = JSON.parse(this.root.getAttribute("data-frame") ?? "") as Frame;
    this.showFrame(frame);
    if (frame.running) this.connection.connect();
  }

  open(state: State): void {
    this.state = state;
    this.waiting = [];
    this.controls.pause();
    this.viewport.reset();
    this.trail.clear();
    this.markStale(false);
    this.lastOpenId = this.steer({ do: "open", state });
  }

  /** Asks what is wrong with a text, without running it. */
  check(state: State): void {
    this.connection.send({ do: "check", state });
  }

  /** Sends a message that does not steer the run, and reports whether the socket was open to take it. */
  send(message: Message): boolean {
    this.connection.send(message);
    return this.connection.open;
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
    this.setProblem(this.problem);
  }

  private setProblem(problem: string): void {
    this.problem = problem;
    const edited = this.stale ? "The text has changed. Run it to redraw." : "";
    find(this.root, ".stale-note", HTMLElement).textContent = problem || edited;
  }

  /** Sends a message that changes what is shown, and returns its id. With no open socket, it waits for the next. */
  private steer(message: Message): number {
    if (!this.connection.open && message.do !== "open") this.waiting.push(message);
    this.toldWidth = this.viewport.room();
    this.lastSteerId = this.connection.send({ ...message, width: this.toldWidth });
    this.root.ariaBusy = "true";
    return this.lastSteerId;
  }

  private relayOutSoon(): void {
    clearTimeout(this.resizeTimer);
    this.resizeTimer = window.setTimeout(() => this.relayOut(), resizePause);
  }

  /** Asks for the picture again if its room has changed. A page that the server drew does so only if it must. */
  private relayOut(): void {
    const laidOut = this.root.querySelector(".drawing.fitted") !== null;
    const matters = this.toldWidth > 0 ? laidOut : this.viewport.overflows();
    if (!matters || this.toldWidth === this.viewport.room()) return;
    this.viewport.reset();
    this.showDrawer({});
  }

  private opened(): void {
    this.setProblem("");
    this.lastOpenId = this.steer({ do: "open", state: this.state });
    this.hooks.connected?.();
  }

  private received(reply: Reply): void {
    if (reply.kind === "frame") this.showFrame(reply);
    else if (reply.kind === "checked") this.hooks.checked?.(reply);
    else if (reply.kind === "room") this.hooks.room?.(reply);
    else if (reply.kind === "exported") this.hooks.exported?.(reply);
    else {
      this.setProblem(reply.text);
      setTimeout(() => this.problem === reply.text && this.setProblem(""), noticeTime);
    }
  }

  private showFrame(frame: Frame): void {
    const choosing = this.root.querySelector(".move-list:focus-within") !== null;
    for (const [name, html] of Object.entries(frame.parts ?? {})) {
      const part = this.root.querySelector(`[data-part=${name}]`);
      if (part !== null) patch(part, html);
    }
    // After a move, the focus goes to the start of the new list of moves.
    if (choosing && frame.parts?.moves !== undefined) this.root.querySelector<HTMLElement>(".move-list")?.focus();
    if (frame.id < this.lastOpenId) return; // of a run that has been replaced
    const settled = frame.id >= this.lastSteerId;
    const { pane, filter, page, folds } = settled ? frame.position : this.state;
    this.state = { ...this.state, ...frame.position, pane, filter, page, folds };
    this.root.ariaBusy = String(!settled || frame.running);
    find(this.root, ".drawer", HTMLElement).hidden = frame.position.pane === "";
    this.filter.hidden = !["list", "answers", "why"].includes(pane);
    if (pane !== "why") this.trail.clear();
    this.filter.placeholder = pane === "why" ? "An atom" : "Filter";
    this.filter.ariaLabel = pane === "why" ? "The atom to explain" : "Filter the list";
    if (this.filter.value !== filter) this.filter.value = filter;
    this.controls.show(frame, settled);
    this.viewport.refresh(!frame.running);
    this.hooks.shown(frame);
    // Moves are relative to a step, so they wait until a reopened run has got back to it.
    const caughtUp = !frame.running || frame.position.step === lastStep || frame.position.step < frame.last;
    if (caughtUp && this.connection.open) for (const message of this.waiting.splice(0)) this.steer(message);
    // Figures that came or went with this frame have changed the room.
    if (settled && this.toldWidth > 0) this.relayOut();
  }

  private showDrawer(change: Partial<Drawer>): void {
    this.state = { ...this.state, ...change };
    const { pane, focus, filter, page, folds } = this.state;
    this.steer({ do: "show", drawer: { pane, focus, filter, page, folds } });
  }

  /** Folds a part of the picture, or unfolds it. */
  private toggleFold(word: string): void {
    const words = new Set(this.state.folds.split(".").filter((other) => other !== ""));
    if (!words.delete(word)) words.add(word);
    this.viewport.hold();
    this.showDrawer({ folds: [...words].join(".") });
  }

  /**
   * Runs again with some inputs changed. What is typed but not yet run stays as it is. An open edge closes.
   * The inputs are the view's own, so it is no longer left to the server.
   */
  private rerun(inputs: Record<string, string>, step: number): void {
    const given = Object.entries({ ...this.state.inputs, edge: "", ...inputs }).filter(([, value]) => value !== "");
    this.state = { ...this.state, inputs: Object.fromEntries(given), automatic: false, step, focus: 0, folds: "" };
    this.controls.pause();
    this.lastOpenId = this.steer({ do: "open", state: this.state });
  }

  private changed(event: Event): void {
    const [name, field] = [dataAt(event, "input"), event.target];
    // A menu sets up another search, in which the choices made so far mean nothing.
    if (name !== null && field instanceof HTMLSelectElement && event.type === "change")
      this.rerun({ [name]: field.value, choices: "" }, lastStep);
    if (name === null || !(field instanceof HTMLInputElement || field instanceof HTMLTextAreaElement)) return;
    const on = field instanceof HTMLInputElement && field.checked ? "on" : "";
    const apply = (): void => {
      const value = field.type === "checkbox" ? on : field.value;
      if (value !== (this.state.inputs[name] ?? ""))
        this.rerun({ [name]: value }, field.type === "text" ? this.state.step : lastStep);
    };
    clearTimeout(this.typingTimer);
    if (event.type === "change") apply();
    else this.typingTimer = window.setTimeout(apply, typingPause);
  }

  private clicked(event: Event): void {
    const [move, ask] = [dataAt(event, "inputs"), dataAt(event, "ask")];
    if (move !== null) {
      const { inputs, step } = JSON.parse(move) as Pick<State, "inputs" | "step">;
      this.rerun(inputs, step);
    }
    if (ask !== null && this.state.pane === "why") this.trail.extend(this.state.filter, ask);
    if (ask !== null) this.showDrawer({ pane: "why", filter: ask });
    this.root.querySelector<HTMLElement>(`[data-popup="${dataAt(event, "pops")}"]`)?.showPopover();
    const sought = dataAt(event, "answers");
    if (sought !== null) this.showDrawer({ pane: "answers", filter: sought, page: 0 });
    const fold = dataAt(event, "fold");
    if (fold !== null) this.toggleFold(fold);
    const picked = pickedPoint(event);
    if (picked !== undefined) this.rerun(picked, this.state.step);
    const [seek, open, pane, page, order] = ["seek", "open", "pane", "page", "do"].map((name) => dataAt(event, name));
    if (seek) this.seek(Number(seek));
    else if (open === "0") this.seek(0);
    else if (open) this.showDrawer({ pane: "detail", focus: Number(open) });
    else if (page) this.showDrawer({ page: Number(page) });
    else if (order === "stop" || order === "continue") this.steer({ do: order });
    else if (pane === "" || pane === this.state.pane) this.showDrawer({ pane: "", focus: 0 });
    else if (pane) this.showDrawer({ pane, filter: "", page: 0 });
    if (pane === "why") {
      find(this.root, ".drawer", HTMLElement).hidden = this.filter.hidden = this.state.pane === "";
      this.filter.focus();
    }
  }

  private pressed(event: KeyboardEvent): void {
    if (event.key === "Escape" && this.state.pane !== "") this.showDrawer({ pane: "", focus: 0 });
    // A button that is drawn in SVG does not click itself.
    if ((event.key === "Enter" || event.key === " ") && event.target instanceof SVGElement) {
      event.preventDefault();
      this.clicked(event);
    }
  }
}
