import { remember, restore, stacked } from "./arrangement.ts";
import { Divider } from "./divider.ts";
import { dataAt, find, isTyping } from "./dom.ts";

const page = document.documentElement;
const wide = matchMedia("(min-width: 130rem)");

/** The explorer's panes: their dividers, the folding of the editor, and the menu of further views. */
export class Workbench {
  private readonly root: HTMLElement;
  private readonly button: HTMLElement;

  constructor(root: HTMLElement) {
    this.root = root;
    this.button = find(root, "#fold", HTMLElement);
    const pane = (selector: string): HTMLElement => find(root, selector, HTMLElement);
    const fold = (): void => {
      this.toggle();
      this.button.focus();
    };
    new Divider(pane(".side"), { pane: "side", label: "Width of the editor", edge: "right", fold });
    new Divider(pane(".results"), { pane: "results", label: "Height of the results", edge: "top" });
    new Divider(pane(".figures"), { pane: "figures", label: "Width of the figures", edge: "left" });
    new Divider(pane(".drawer"), { pane: "drawer", label: "Height of the pane below the picture", edge: "top" });
    this.button.addEventListener("click", () => this.toggle());
    addEventListener("keydown", (event) => {
      if (event.key.toLowerCase() === "e" && !isTyping(event)) this.toggle();
    });
    stacked.addEventListener("change", () => {
      restore();
      this.setFolded(this.folded);
    });
    root.addEventListener("click", (event) => this.closeMenu(event));
    this.setFolded(this.folded);
  }

  /** Shows the editor for something that needs it. That is not the reader's choice, and is not remembered. */
  unfold(): void {
    this.setFolded(false);
  }

  /** Folds the editor for two pictures, unless the screen has room for all three, and goes back to the reader's choice after. */
  makeRoom(split: boolean): void {
    restore();
    this.setFolded(this.folded || (split && !wide.matches));
  }

  /** Brings the picture into sight. On a phone it lies below an open editor. */
  revealPicture(): void {
    find(this.root, ".view", HTMLElement).scrollIntoView({ block: this.folded ? "nearest" : "start" });
  }

  private get folded(): boolean {
    return page.classList.contains("editor-folded");
  }

  private setFolded(folded: boolean): void {
    page.classList.toggle("editor-folded", folded);
    this.button.ariaExpanded = String(!folded);
    this.button.title = `${folded ? "Show" : "Fold away"} the editor (E)`;
  }

  private toggle(): void {
    this.setFolded(!this.folded);
    if (!stacked.matches) remember({ folded: this.folded });
  }

  private closeMenu(event: Event): void {
    const menu = this.root.querySelector<HTMLElement>("#more-views:popover-open");
    if (menu === null || dataAt(event, "view") === null) return;
    menu.hidePopover();
    // The menu is about to be drawn again without the chosen view, and the next keys are for its picture.
    find(this.root, ".viewport", HTMLElement).focus({ preventScroll: true });
  }
}
