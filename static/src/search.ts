import { find } from "./dom.ts";

/** Splits a section into topics: each is a heading with all that follows it, up to the next. */
function topics(section: Element): HTMLElement[][] {
  const all: HTMLElement[][] = [[]];
  for (const element of section.querySelectorAll<HTMLElement>(".prose > *")) {
    if (element.matches("h2")) all.push([]);
    all.at(-1)?.push(element);
  }
  return all;
}

/** Returns the pattern that a typed word stands for: "stratified" finds "stratification", and "par" does not find "compare". */
function stem(word: string): RegExp {
  const cut = word.length > 5 ? word.replace(/(ied|ies|ing|ion|ed|es|s|y)$/, "") : word;
  const escaped = cut.replace(/[^\p{L}\p{N}]/gu, (sign) => `\\u{${sign.codePointAt(0)?.toString(16)}}`);
  return new RegExp(/^\p{L}{2}/u.test(cut) ? `(?<!\\p{L})${escaped}` : escaped, "u");
}

/** Filters the reference as one types: by topic, and within a table by row. */
export function setUpSearch(field: HTMLInputElement): void {
  // This runs before the mathematics is typeset, so a symbol can be found by its name in TeX too.
  const written = new Map([...document.querySelectorAll(".prose > *, .prose tr")].map((e) => [e, e.textContent]));
  const filter = (): void => {
    const typed = field.value
      .normalize("NFKC")
      .toLowerCase()
      .replace(/fixed[ -]point/g, "fixpoint");
    const words = typed.split(/\s+/).filter(Boolean).map(stem);
    const matches = (...elements: Element[]): boolean => {
      const text = elements.map((e) => `${written.get(e)} ${e.textContent}`).join(" ");
      return words.every((word) => word.test(text.normalize("NFKC").toLowerCase()));
    };
    let count = 0;
    for (const section of document.querySelectorAll<HTMLElement>(".reference section")) {
      const before = count;
      for (const topic of topics(section)) {
        const shown = topic.length > 0 && matches(...topic);
        const rows = topic.flatMap((element) => [...element.querySelectorAll<HTMLElement>("tbody tr")]);
        const byRow = rows.some((row) => matches(row));
        for (const row of rows) row.hidden = byRow && !matches(row);
        for (const element of topic) element.hidden = !shown;
        count += Number(shown);
      }
      section.hidden = count === before;
    }
    let found = `${count} topics match.`;
    if (count === 0) found = "Nothing matches.";
    if (count === 1) found = "1 topic matches.";
    find(document, "#found", HTMLElement).textContent = words.length === 0 ? "" : found;
  };
  field.addEventListener("input", filter);
}
