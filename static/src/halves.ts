// The two sides of a picture's area, on any page. web/internal/pages/beside.templ has their markup.
import { find, patch } from "./dom.ts";
import type { Frame, Span, State } from "./state.ts";

/** Starts the name of each part of the second side, in a frame. */
const besidePrefix = "beside.";

export function halvesOf(root: HTMLElement): HTMLElement[] {
  return [...root.querySelectorAll<HTMLElement>(".half")];
}

/** Adds the second side as an empty copy of the first, or takes it away. Returns it, if there is one. */
export function setSplit(root: HTMLElement, split: boolean): HTMLElement | undefined {
  const first = find(root, ".half", HTMLElement);
  const second = halvesOf(root)[1];
  root.classList.toggle("split", split);
  if (!split) second?.remove();
  if (!split || second !== undefined) return split ? second : undefined;
  const copy = first.cloneNode(true) as HTMLElement;
  for (const part of copy.querySelectorAll("[data-part]")) part.replaceChildren();
  for (const divider of copy.querySelectorAll(".divider")) divider.remove(); // those of the first side size both
  first.after(copy);
  return copy;
}

/** Puts the parts of a frame in their places, marks the side that is driven, and lights the derivations. */
export function showHalves(root: HTMLElement, frame: Frame, driven: number): void {
  const halves = halvesOf(root);
  for (const [name, html] of Object.entries(frame.parts ?? {})) {
    const part = name.startsWith(besidePrefix)
      ? halves[1]?.querySelector(`[data-part=${name.slice(besidePrefix.length)}]`)
      : root.querySelector(`[data-part=${name}]`);
    if (part) patch(part, html);
  }
  for (const [side, half] of halves.entries()) {
    half.classList.toggle("driven", side === driven);
    half.role = halves.length > 1 ? "group" : null;
    half.ariaLabel = halves.length > 1 ? `${side === 0 ? "First" : "Second"} side` : null;
    light(half, (side === 0 ? frame : frame.beside)?.lit ?? []);
  }
}

function light(half: HTMLElement, steps: number[]): void {
  const lit = new Set(steps.map(String));
  const parts = lit.size > 0 ? ":is(.canvas, .summary) [data-open]" : ".derives";
  for (const part of half.querySelectorAll(parts)) {
    part.classList.toggle("derives", lit.has(part.getAttribute("data-open") ?? ""));
  }
}

/** Returns the places that the driven side's step used, as far as they are in the first side's texts. */
export function drivenSources(frame: Frame, { beside, driven }: State): Span[] {
  if (beside === null || frame.beside === undefined || driven === 0) return frame.sources;
  return frame.beside.sources.filter((span) => (span.in_query ? beside.query : beside.program) === "");
}
