import { type Pane, panes, remember, resize } from "./arrangement.ts";

/** How far an arrow key moves a divider, in percent of the room. */
const stride = 3;

export interface Divided {
  pane: Pane;
  /** What a screen reader calls the divider. */
  label: string;
  /** The pane's edge that moves. */
  edge: "left" | "right" | "top";
  /** Folds the pane, if it can be folded. */
  fold?(): void;
}

/** A separator on the edge of a pane, which resizes it by pointer or keys. The pane's parent is the room that it shares. */
export class Divider {
  private readonly handle = document.createElement("div");
  private readonly element: HTMLElement;
  private readonly of: Divided;

  constructor(element: HTMLElement, of: Divided) {
    this.element = element;
    this.of = of;
    const [least, most] = panes[of.pane];
    Object.assign(this.handle, {
      className: `divider of-${of.pane}`,
      role: "separator",
      tabIndex: 0,
      title: "Drag to resize, or double-click to reset",
      ariaLabel: of.label,
      ariaOrientation: of.edge === "top" ? "horizontal" : "vertical",
      ariaValueMin: String(least),
      ariaValueMax: String(most),
      ariaControlsElements: [element],
    });
    element.insertAdjacentElement(of.edge === "right" ? "afterend" : "beforebegin", this.handle);
    this.handle.addEventListener("pointerdown", (event) => this.drag(event));
    this.handle.addEventListener("keydown", (event) => this.pressed(event));
    this.handle.addEventListener("dblclick", () => this.keep(undefined));
    new ResizeObserver(() => this.announce()).observe(element);
    this.announce();
  }

  /** Returns an element's size in the direction in which the divider moves. */
  private extent(element: HTMLElement | null): number {
    return (this.of.edge === "top" ? element?.offsetHeight : element?.offsetWidth) ?? 0;
  }

  private percent(pixels: number): number {
    return (100 * pixels) / Math.max(1, this.extent(this.element.parentElement));
  }

  private share(): number {
    return this.percent(this.extent(this.element));
  }

  private announce(): void {
    this.handle.ariaValueNow = String(Math.round(this.share()));
  }

  private keep(percent: number | undefined): void {
    remember({ [this.of.pane]: resize(this.of.pane, percent) });
    this.announce();
  }

  /** Returns how much the pane grows if the divider goes so far to the right and down. */
  private growth(right: number, down: number): number {
    return { right, left: -right, top: -down }[this.of.edge];
  }

  private drag(start: PointerEvent): void {
    if (start.button !== 0) return;
    const { pane, fold } = this.of;
    const before = this.share();
    let wanted = before;
    const dragging = new AbortController();
    const { signal } = dragging;
    const moved = (event: PointerEvent): void => {
      wanted = before + this.percent(this.growth(event.clientX - start.clientX, event.clientY - start.clientY));
      resize(pane, wanted);
    };
    const ended = (): void => {
      dragging.abort();
      const shut = fold !== undefined && wanted < panes[pane][0] / 2;
      if (wanted !== before) this.keep(shut ? before : wanted);
      if (shut) fold();
    };
    this.handle.setPointerCapture(start.pointerId);
    this.handle.addEventListener("pointermove", moved, { signal });
    this.handle.addEventListener("lostpointercapture", ended, { signal });
  }

  private pressed(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const along = (less: string, more: string): number => Number(event.key === more) - Number(event.key === less);
    const growth = this.growth(along("ArrowLeft", "ArrowRight"), along("ArrowUp", "ArrowDown"));
    const [least, most] = panes[this.of.pane];
    if (growth !== 0) this.keep(this.share() + stride * growth);
    else if (event.key === "Home") this.keep(least);
    else if (event.key === "End") this.keep(most);
    else if (event.key === "Backspace" || event.key === "Delete") this.keep(undefined);
    else if (event.key === "Enter") this.of.fold?.();
    else return;
    event.preventDefault();
    event.stopPropagation(); // the same keys step the run
  }
}
