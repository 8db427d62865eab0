/** Scrolls the panes of output and of dynamic clauses to what the step changed. Otherwise output shows its end. */
export function revealEffects(scene: ParentNode): void {
  for (const body of scene.querySelectorAll<HTMLElement>(".effect-body")) {
    const changed = body.querySelector<HTMLElement>("ins, del");
    if (body.closest(".output") !== null) {
      body.scrollTo(changed === null ? 0 : leftFor(body, changed), body.scrollHeight);
    } else if (changed !== null) {
      const bottom = changed.offsetTop + changed.offsetHeight;
      body.scrollTop = Math.min(changed.offsetTop, Math.max(body.scrollTop, bottom - body.clientHeight));
    }
  }
}

/** Keeps the first column in sight, unless new text starts beyond the pane's right edge. */
function leftFor(body: HTMLElement, changed: HTMLElement): number {
  const beyond = changed.textContent.trim() !== "" && changed.offsetLeft > body.clientWidth * 0.9;
  return beyond ? changed.offsetLeft - body.clientWidth / 2 : 0;
}
