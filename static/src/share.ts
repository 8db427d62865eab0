import { find } from "./dom.ts";

/** Wires the Share button to its dialog. */
export function offerSharing(link: (page: string) => string): void {
  const dialog = find(document, "#share-dialog", HTMLDialogElement);
  const field = find(dialog, "#share-link", HTMLInputElement);
  const snippet = find(dialog, "#share-embed", HTMLInputElement);
  snippet.addEventListener("focus", () => snippet.select());
  const status = find(dialog, "#share-status", HTMLElement);
  const copy = async (): Promise<void> => {
    field.select();
    try {
      await navigator.clipboard.writeText(field.value);
      status.textContent = "Copied.";
    } catch {
      // The clipboard is closed to pages that are not served over HTTPS or from this machine.
      status.textContent = "Press Ctrl+C to copy it.";
    }
  };
  find(document, "#share", HTMLElement).addEventListener("click", () => {
    field.value = link("play");
    snippet.value = `<iframe src="${link("embed")}" title="A fixlab stepper" width="100%" height="520" loading="lazy"></iframe>`;
    status.textContent = "";
    dialog.showModal();
    void copy();
  });
  find(dialog, "#share-copy", HTMLElement).addEventListener("click", () => void copy());
}
