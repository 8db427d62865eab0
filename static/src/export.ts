import { dataAt, find } from "./dom.ts";
import { download } from "./files.ts";
import type { Exported, Message } from "./state.ts";

/** The Export button and its dialog. */
export class Exporter {
  private readonly dialog = find(document, "#export-dialog", HTMLDialogElement);
  private readonly subject = find(this.dialog, "select", HTMLSelectElement);
  private readonly status = find(this.dialog, "[role=status]", HTMLElement);

  /** `send` reports whether the socket was open, and `side` returns the one to export. */
  constructor(send: (message: Message) => boolean, side: () => HTMLElement) {
    find(document, "#export", HTMLElement).addEventListener("click", () => this.open(side()));
    this.dialog.addEventListener("click", (event) => {
      const format = dataAt(event, "format");
      if (format === null) return;
      const sent = send({ do: "export", format, figure: this.subject.selectedIndex });
      this.say(sent ? "" : "Not exported: the server cannot be reached.", !sent);
    });
  }

  received(file: Exported): void {
    if (file.fault === "") download(new Blob([file.text], { type: "application/octet-stream" }), file.name);
    this.say(file.fault || `Saved as ${file.name}.`, file.fault !== "");
  }

  private open(side: HTMLElement): void {
    const figures = [...side.querySelectorAll(".figure-list > figure > figcaption")];
    this.subject.replaceChildren(
      new Option("The picture"),
      ...figures.map((caption, i) => new Option(`Figure ${i + 1}: ${caption.textContent.trim().slice(0, 60)}`)),
    );
    this.subject.hidden = figures.length === 0;
    this.say("", false);
    this.dialog.showModal();
  }

  private say(text: string, failed: boolean): void {
    this.status.textContent = text;
    this.status.classList.toggle("failed", failed);
  }
}
