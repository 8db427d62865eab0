// The measure of fit_test.go. It runs in the explorer, and defines window.misfits.
(() => {
  const $ = (selector) => document.querySelector(selector);
  const leastLetter = 16;
  /** Scripts are smaller than the letters that they stand by. */
  const scripts = "sub, sup, tspan.s";

  const until = async (holds) => {
    while (!holds()) {
      await new Promise((resolve) => {
        const observer = new MutationObserver(() => {
          observer.disconnect();
          resolve();
        });
        observer.observe(document.body, { subtree: true, childList: true, attributes: true });
      });
    }
  };

  const settle = () => until(() => !$("[aria-busy=true], .loading"));

  async function open(fragment) {
    history.replaceState(null, "", fragment);
    dispatchEvent(new HashChangeEvent("hashchange"));
    await settle();
    await document.fonts.ready;
  }

  async function seek(step) {
    const slider = $(".controls input[type=range]");
    slider.value = step;
    slider.dispatchEvent(new Event("input"));
    await until(() => $(".counter").textContent.startsWith(`step ${step.toLocaleString("en")} `));
    await settle();
  }

  /** Returns the height of an element's letters on the screen, after any zoom or scaling. */
  function letterSize(element) {
    const size = Number.parseFloat(getComputedStyle(element).fontSize);
    if (!(element instanceof SVGGraphicsElement)) return size * element.currentCSSZoom;
    const { a, b } = element.getScreenCTM();
    return size * Math.hypot(a, b);
  }

  /** Returns the left and right of what can be seen of an element's content. */
  function sides(element, pane, known) {
    if (!known.has(element)) {
      let [left, right] = element === pane ? [0, innerWidth] : sides(element.parentElement, pane, known);
      if (getComputedStyle(element).overflowX !== "visible") {
        const box = element.getBoundingClientRect();
        [left, right] = [Math.max(left, box.left), Math.min(right, box.right)];
      }
      known.set(element, [left, right]);
    }
    return known.get(element);
  }

  function* faultsIn(pane) {
    if (pane.scrollWidth > pane.clientWidth + 1) yield `${pane.scrollWidth} px wide in ${pane.clientWidth}`;
    for (const svg of pane.querySelectorAll("svg.drawing")) {
      if (!svg.ariaLabel && !svg.closest("[aria-hidden=true]")) yield "a drawing has no accessible name";
    }
    const [walk, range, known] = [document.createTreeWalker(pane, NodeFilter.SHOW_TEXT), new Range(), new Map()];
    let [smallest, cut] = [{ size: leastLetter - 0.05 }, undefined];
    while (walk.nextNode()) {
      const [text, parent] = [walk.currentNode.data.trim(), walk.currentNode.parentElement];
      if (!text || parent.closest("title, .unseen") || !parent.checkVisibility({ visibilityProperty: true })) continue;
      const size = letterSize(parent);
      if (size < smallest.size && !parent.closest(scripts)) smallest = { size, text };
      // A space at the end of a wrapped line may hang over the edge.
      const start = walk.currentNode.data.indexOf(text);
      range.setStart(walk.currentNode, start);
      range.setEnd(walk.currentNode, start + text.length);
      const [box, [left, right]] = [range.getBoundingClientRect(), sides(parent, pane, known)];
      if (box.left < left - 1 || box.right > right + size / 3) cut ??= text;
    }
    if (smallest.text) yield `letters of ${smallest.size.toFixed(1)} px in "${smallest.text.slice(0, 40)}"`;
    if (cut) yield `"${cut.slice(0, 40)}" is cut at the side`;
  }

  function* faults(panes) {
    const at = $(".counter").textContent;
    if (!$(".viewport").ariaLabel?.startsWith("Picture")) yield `${at}: the picture has no accessible name`;
    for (const [name, selector] of Object.entries(panes)) {
      if (!$(selector)?.checkVisibility()) continue;
      for (const fault of faultsIn($(selector))) yield `${at}, ${name}: ${fault}`;
    }
  }

  /** Opens a link, and returns what does not fit there, at each share of the run, and in the middle step's detail. */
  window.misfits = async (fragment, shares) => {
    const scene = { picture: ".viewport", figures: ".figure-list" };
    await open(fragment);
    const found = [...faults(scene)];
    const slider = $(".controls input[type=range]");
    if ($(".canvas .empty")) return found.join("\n");
    for (const step of new Set(shares.map((share) => Math.round(slider.max * share)))) {
      if (step === Number(slider.value)) continue;
      await seek(step);
      found.push(...faults(scene));
    }
    $("[data-pane=detail]").click();
    await settle();
    return [...found, ...faults({ detail: ".drawer-body" })].join("\n");
  };
})();
