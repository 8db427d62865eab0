import { find } from "./dom.ts";

/** Wires the Share button to its dialog. */
export function setUpSharing(link: (page: string) => string): void {
  const dialog = find(document, "#share-dialog", HTMLDialogElement);
  const field = find(dialog, "#share-link", HTMLInputElement);
  const snippet = find(dialog, "#share-embed", HTMLInputElement);
  snippet.addEventListener("focus", () => snippet.select());
  const status = find(dialog, "#share-status", HTMLElement);
  const copy = async (from: HTMLInputElement, what: string): Promise<void> => {
    from.select();
    try {
      await navigator.clipboard.writeText(from.value);
      status.textContent = `Copied the ${what}.`;
    } catch {
      // The clipboard is closed to pages that are not served over HTTPS or from this machine.
      status.textContent = "Press Ctrl+C to copy it.";
    }
  };
  find(document, "#share", HTMLElement).addEventListener("click", () => {
    field.value = link("play");
    snippet.value = `<iframe src="${link("embed")}" title="A fixlab stepper" width="100%" height="560" loading="lazy"></iframe>`;
    status.textContent = "";
    dialog.showModal();
    void copy(field, "link");
  });
  find(dialog, "#share-copy", HTMLElement).addEventListener("click", () => void copy(field, "link"));
  find(dialog, "#share-copy-embed", HTMLElement).addEventListener("click", () => void copy(snippet, "snippet"));
}
