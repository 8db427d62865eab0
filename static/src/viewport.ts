import { dataAt, find } from "./dom.ts";
import { revealEffects } from "./effects.ts";

/** Below this, text is too small to read, so a picture scrolls instead of shrinking. */
const smallestFit = 0.72;
/** The same while presenting, when it is read from the back of a hall. */
const smallestPresented = 0.95;
const padding = 32;
/** How long resizing must pause before the server is asked for another layout. */
export const resizePause = 150;
/** A picture that outgrows its box shrinks by this much more, so that the next steps need not shrink it again. */
const headroom = 0.85;

/** Returns the width that the server gave a picture, or 0 if it takes whatever there is. */
function laidOutWidth(drawing: Element): number {
  return Number(drawing.getAttribute("width") ?? drawing.getAttribute("data-width"));
}

/** Pans and zooms a picture, and keeps the current step in sight. */
export class Viewport {
  private readonly box: HTMLElement;
  private readonly canvas: HTMLElement;
  private readonly figuresButton: HTMLElement;
  private readonly largestFit: number;
  /** The zoom that the reader chose, or undefined to fit the picture. */
  private chosen: number | undefined;
  private zoom = 1;
  /** The fit so far. It never grows within a run, so text stays one size from step to step. */
  private fitted: number | undefined;
  /** The next refresh is to leave the picture where the reader has scrolled it. */
  private held = false;

  constructor(stage: HTMLElement, largestFit: number) {
    this.box = find(stage, ".viewport", HTMLElement);
    this.canvas = find(stage, ".canvas", HTMLElement);
    this.figuresButton = find(stage, "[data-zoom=figures]", HTMLElement);
    this.largestFit = largestFit;
    stage.addEventListener("click", (event) => this.pressed(dataAt(event, "zoom")));
    this.box.addEventListener("wheel", (event) => this.wheeled(event), { passive: false });
    this.box.addEventListener("pointerdown", (event) => this.drag(event));
    new ResizeObserver(() => this.refit()).observe(stage);
    void document.fonts.ready.then(() => this.refit());
  }

  /** Forgets the reader's zoom, for a new picture. */
  reset(): void {
    this.chosen = undefined;
    this.fitted = undefined;
    this.box.scrollTo(0, 0);
  }

  /** Returns the width that a picture may take at its own size. */
  room(): number {
    return Math.max(0, Math.floor((this.box.offsetWidth - padding) / this.scale()));
  }

  /** Reports whether the picture is one that the server could lay out narrower, and is too wide. */
  overflows(): boolean {
    const drawing = this.canvas.querySelector(".drawing.fitted");
    if (drawing === null || this.room() === 0) return false;
    return laidOutWidth(drawing) > this.room() || this.box.scrollWidth > this.box.clientWidth;
  }

  /** Keeps the next refresh from scrolling to the current step. */
  hold(): void {
    this.held = true;
  }

  /** Fits the picture. While its run is still going it is not `final`, and sets no size for later steps. */
  refresh(final = true): void {
    const fit = this.bestFit();
    const shrunk = Math.max(fit * headroom, this.fitsByLayout() ? Math.min(fit, this.scale()) : 0);
    const kept = this.fitted === undefined || fit >= this.fitted ? (this.fitted ?? fit) : shrunk;
    if (final) this.fitted = kept;
    this.setZoom(this.chosen ?? Math.max(this.leastZoom(), kept));
    if (!this.held) this.scrollToCurrent();
    this.held = false;
    revealEffects(this.box.closest(".scene") ?? this.box);
  }

  /** Such a picture is laid out to fit across, and shrinks below its own size only in a narrow window. */
  private fitsByLayout(): boolean {
    return this.canvas.querySelector(".drawing.fitted") !== null;
  }

  private refit(): void {
    const settled = this.fitted !== undefined;
    this.fitted = undefined;
    this.refresh(settled);
  }

  /** The page's font size, as a multiple of 16px. It is larger on a projector, and so are pictures. */
  private scale(): number {
    return Number.parseFloat(getComputedStyle(document.documentElement).fontSize) / 16;
  }

  private leastZoom(): number {
    return this.scale() * (document.documentElement.classList.contains("presenting") ? smallestPresented : smallestFit);
  }

  private bestFit(): number {
    const [drawing, scale] = [this.canvas.querySelector(".drawing"), this.scale()];
    if (drawing === null) return scale;
    // A flowing picture wraps rather than shrinks. It grows only if it says how wide it is.
    const flowing = drawing.classList.contains("flowing");
    if (flowing && laidOutWidth(drawing) === 0) return scale;
    const { width, height } = drawing.getBoundingClientRect();
    const room = this.box.offsetWidth - padding;
    const across = flowing ? Math.max(scale, room / laidOutWidth(drawing)) : (room * this.zoom) / width;
    const down = ((this.box.offsetHeight - 2 * padding) * this.zoom) / height;
    // Scrolling down is natural, so height shrinks a picture less than width does.
    const leastDown = this.fitsByLayout() ? scale : 0.9 * scale;
    return Math.floor(20 * Math.min(this.largestFit * scale, across, Math.max(down, leastDown))) / 20;
  }

  private setZoom(zoom: number): void {
    this.zoom = zoom;
    this.canvas.style.setProperty("--zoom", String(zoom));
  }

  private zoomBy(factor: number): void {
    const { box } = this;
    const before = this.zoom;
    const [x, y] = [box.scrollLeft + box.clientWidth / 2, box.scrollTop + box.clientHeight / 2];
    this.chosen = Math.min(4, Math.max(0.1, before * factor));
    this.setZoom(this.chosen);
    const scale = this.zoom / before;
    box.scrollTo(x * scale - box.clientWidth / 2, y * scale - box.clientHeight / 2);
  }

  private pressed(button: string | null): void {
    if (button === "in" || button === "out") this.zoomBy(button === "in" ? 1.25 : 0.8);
    if (button === "figures") this.figuresButton.ariaPressed = String(this.figuresButton.ariaPressed !== "true");
    if (button !== "fit") return;
    this.chosen = this.chosen === undefined ? Math.max(0.1, this.bestFit()) : undefined;
    this.refit();
  }

  private wheeled(event: WheelEvent): void {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    this.zoomBy(Math.exp(-event.deltaY / 400));
  }

  private drag(start: PointerEvent): void {
    const onControl =
      start.target instanceof Element &&
      start.target.closest("button, input, [data-open], [data-fold], [data-inputs], .flowing");
    if (start.pointerType !== "mouse" || start.button !== 0 || start.target === this.box || onControl) return;
    const [left, top] = [this.box.scrollLeft + start.clientX, this.box.scrollTop + start.clientY];
    const dragging = new AbortController();
    const { signal } = dragging;
    addEventListener("pointermove", (e) => this.box.scrollTo(left - e.clientX, top - e.clientY), { signal });
    addEventListener("pointerup", () => dragging.abort(), { signal });
  }

  /** Scrolls only the box, not the page, and no further than needed. */
  private scrollToCurrent(): void {
    const marked = [".focus", ".current .current", ".current", ".premise", ".now", ".tracer li:last-child"].map((s) =>
      this.canvas.querySelector(s),
    );
    const target = marked.find((element) => element !== null);
    if (!target) return;
    const [inner, outer] = [target.getBoundingClientRect(), this.box.getBoundingClientRect()];
    const by = (from: number, to: number, start: number, size: number): number => {
      const margin = Math.max(0, Math.min(70, (size - (to - from)) / 2));
      if (from >= start && to <= start + size) return 0;
      return Math.min(from - margin - start, Math.max(0, to + margin - start - size));
    };
    this.box.scrollBy(
      by(inner.left, inner.right, outer.left, this.box.clientWidth),
      by(inner.top, inner.bottom, outer.top, this.box.clientHeight),
    );
  }
}
