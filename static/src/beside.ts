import { dataAt, find } from "./dom.ts";
import { emptySide, lastStep, type Offers, type SideState, type State } from "./state.ts";

/** What the dialog needs of the explorer. */
export interface Host {
  current(): State;
  /** Asks which views can show a text. */
  offer(state: State): void;
  /** Runs a second side, or closes it. */
  show(beside: SideState | null): void;
}

/** How long typing must pause before the offer is made again. */
const typingPause = 450;

/** Returns a side as it should start after a change that makes its steps and choices meaningless. */
export function afresh(side: SideState, step = lastStep): SideState {
  const { choices: _, edge: __, ...inputs } = side.inputs;
  return { ...side, inputs, step, steps: 0, focus: 0, folds: "" };
}

/** The Side by side button, its dialog, and the buttons that change the second side. */
export class BesideDialog {
  private readonly dialog = find(document, "#beside-dialog", HTMLDialogElement);
  private readonly list = find(this.dialog, "#companions", HTMLElement);
  private readonly text = find(this.dialog, "#beside-text", HTMLDetailsElement);
  private readonly program = find(this.dialog, "#beside-program", HTMLTextAreaElement);
  private readonly query = find(this.dialog, "#beside-query", HTMLInputElement);
  private readonly host: Host;
  private typingTimer: number | undefined;

  constructor(host: Host) {
    this.host = host;
    document.addEventListener("click", (event) => dataAt(event, "beside") === "open" && this.open());
    find(this.dialog, "#beside-run", HTMLElement).addEventListener("click", () => this.runInSameView());
    this.list.addEventListener("click", (event) => {
      const [system, view] = dataAt(event, "companion")?.split(" ") ?? [];
      if (system && view) this.choose({ ...emptySide, system, view });
    });
    this.text.addEventListener("input", () => {
      clearTimeout(this.typingTimer);
      this.typingTimer = window.setTimeout(() => this.ask(), typingPause);
    });
    this.text.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || !(event.target === this.query || event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      event.stopPropagation();
      this.runInSameView();
    });
  }

  offered({ html }: Offers): void {
    this.list.innerHTML = html;
    this.list.ariaBusy = "false";
    if (this.dialog.open && !this.text.contains(document.activeElement)) this.list.querySelector("button")?.focus();
  }

  /** Acts on a click within the second side, and reports whether it was for that side's view or texts. */
  clicked(event: Event): boolean {
    const { beside } = this.host.current();
    if (beside === null || !(event.target instanceof Element && event.target.closest(".half + .half"))) return false;
    const [order, view, system, query, span] = ["beside", "view", "system", "query", "span"].map((name) =>
      dataAt(event, name),
    );
    const { program } = beside;
    if (order === "close") this.host.show(null);
    else if (span && program + beside.query !== "") this.open();
    else if (view) this.host.show({ ...emptySide, program, query: beside.query, system: beside.system, view });
    else if (system) this.host.show({ ...emptySide, program, query: beside.query, system });
    else if (query) this.host.show({ ...afresh(beside), query });
    else return false;
    return true;
  }

  private open(): void {
    const { program, query, beside } = this.host.current();
    this.program.value = beside?.program || program;
    this.query.value = beside?.query || query;
    this.text.open = Boolean(beside?.program || beside?.query);
    this.list.textContent = "Looking for the systems that read this program…";
    this.dialog.showModal();
    this.ask();
  }

  private ask(): void {
    this.list.ariaBusy = "true";
    this.host.offer({ ...this.host.current(), beside: null, program: this.program.value, query: this.query.value });
  }

  private runInSameView(): void {
    const { beside, view, system, read, inputs } = this.host.current();
    this.choose(afresh(beside ?? { ...emptySide, view, system: system || read, inputs }));
  }

  /** A text that is the first side's is left blank, and so follows the editor. */
  private choose(side: SideState): void {
    const first = this.host.current();
    const own = (typed: string, shared: string): string => (typed.trim() === shared.trim() ? "" : typed);
    clearTimeout(this.typingTimer);
    this.dialog.close();
    this.host.show({
      ...side,
      program: own(this.program.value, first.program),
      query: own(this.query.value, first.query),
    });
  }
}
