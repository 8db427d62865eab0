// Pages that are read: their mathematics, their listings, and the steppers in their text.
import { find, typeset } from "./dom.ts";
import { LinkError, linkTo, readLink } from "./link.ts";
import { Listing } from "./listing.ts";
import { Stepper } from "./stepper.ts";
import { highlight } from "./tokens.ts";

function mount(root: HTMLElement): void {
  const listing = new Listing(root);
  const explore = find(root, ".explore", HTMLAnchorElement);
  const stepper: Stepper = new Stepper(root, 1.15, {
    shown({ sources }) {
      root.classList.remove("loading");
      listing.light(sources);
      explore.href = linkTo(stepper.state);
    },
  });
  if (!document.body.classList.contains("embed")) {
    stepper.adopt();
    root.addEventListener("keydown", (event) => stepper.controls.key(event));
    return;
  }
  explore.target = "_blank"; // the explorer refuses to be framed
  addEventListener("keydown", (event) => stepper.controls.key(event));
  addEventListener("hashchange", () => void openFragment(root, stepper, listing));
  if (location.hash === "") stepper.adopt();
  else void openFragment(root, stepper, listing);
}

async function openFragment(root: HTMLElement, stepper: Stepper, listing: Listing): Promise<void> {
  const notice = find(document, "#notice", HTMLElement);
  root.classList.add("loading");
  try {
    const state = await readLink(location.hash);
    listing.show(state);
    stepper.open(state);
    [notice.hidden, root.hidden] = [true, false];
  } catch (error) {
    if (!(error instanceof LinkError)) throw error;
    notice.textContent = error.message;
    [notice.hidden, root.hidden] = [false, true];
  }
}

for (const root of document.querySelectorAll<HTMLElement>(".stepper.inline")) mount(root);
for (const code of document.querySelectorAll(".listing-code, .prose pre code")) highlight([code]);
void typeset(document);
