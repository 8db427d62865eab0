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
  failed(message: string): void;
}

/** Wires Open and Save. The server decodes a file, as the command line would. */
export function setUpFiles(hooks: FileHooks): void {
  const chooser = find(document, "#open-file", HTMLInputElement);
  let name = "program.pl";
  const open = async (file: File): Promise<void> => {
    try {
      const response = await fetch(route("decode"), { method: "POST", body: file });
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
  find(document, "#save", HTMLElement).addEventListener("click", () =>
    download(new Blob([hooks.text()], { type: "application/octet-stream" }), name),
  );
}
