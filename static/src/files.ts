import { find, route } from "./dom.ts";

/** Hands the browser a file to save. */
export function download(content: Blob, name: string): void {
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(content), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** What opening and saving need of the explorer. */
export interface FileHooks {
  text(): string;
  opened(text: string): void;
  /** The file that was opened came by a drop. */
  dropped(): void;
  failed(message: string): void;
}

/** Wires Open, Save and the dropping of a file. The server decodes a file, as the command line would. */
export function setUpFiles(hooks: FileHooks): void {
  const chooser = find(document, "#open-file", HTMLInputElement);
  let name = "program.pl";
  const open = async (file: File): Promise<void> => {
    // One byte too many is enough to be told of the limit, however large the file is.
    const start = file.slice(0, Number(chooser.getAttribute("data-most-bytes")) + 1);
    const body = await start.arrayBuffer().catch(() => undefined);
    if (body === undefined) return hooks.failed(`“${file.name}” could not be read. It may be a folder.`);
    try {
      const response = await fetch(route("decode"), { method: "POST", body });
      if (!response.ok) return hooks.failed(await response.text());
      hooks.opened(await response.text());
      name = file.name;
    } catch {
      hooks.failed("The file was not opened, because the server could not be reached.");
    }
  };
  find(document, "#open", HTMLElement).addEventListener("click", () => chooser.click());
  chooser.addEventListener("change", () => {
    const [file] = chooser.files ?? [];
    if (file !== undefined) void open(file).then(() => Object.assign(chooser, { value: "" }));
  });
  acceptDrops((file) => void open(file).then(() => hooks.dropped()));
  find(document, "#save", HTMLElement).addEventListener("click", () =>
    download(new Blob([hooks.text()], { type: "application/octet-stream" }), name),
  );
}

/**
 * Takes a file that is dropped anywhere on the page. Left alone, the browser would leave
 * the page for it, and the editor would insert it at the cursor, read as UTF-8.
 */
function acceptDrops(take: (file: File) => void): void {
  const editor = find(document, ".editor", HTMLElement);
  const handle = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    editor.classList.toggle("dropping", event.type === "dragover");
    const [file] = event.dataTransfer.files;
    if (event.type === "drop" && file !== undefined) take(file);
  };
  for (const type of ["dragover", "dragleave", "drop"] as const) addEventListener(type, handle, { capture: true });
}
