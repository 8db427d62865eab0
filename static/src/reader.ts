// Pages that are read: their mathematics, their listings, and the steppers in their text.
import { find, typeset } from "./dom.ts";
import { linkTo } from "./link.ts";
import { Stepper } from "./stepper.ts";
import { highlight } from "./tokens.ts";

function mount(root: HTMLElement): void {
  const lines = [...root.querySelectorAll(".program code")];
  highlight(lines);
  const stepper: Stepper = new Stepper(root, 1.15, {
    shown({ sources }) {
      for (const [i, line] of lines.entries()) {
        const asked = line.classList.contains("asked");
        const used = sources.some((s) => (s.in_query ? asked : !asked && s.line <= i + 1 && i + 1 <= s.end_line));
        line.classList.toggle("lit", used);
      }
      find(root, ".explore", HTMLAnchorElement).href = linkTo(stepper.state);
    },
  });
  stepper.adopt();
  root.addEventListener("keydown", (event) => stepper.controls.key(event));
}

for (const root of document.querySelectorAll<HTMLElement>(".stepper.inline")) mount(root);
for (const code of document.querySelectorAll(".listing-code, .prose pre code")) highlight([code]);
void typeset(document);
