// Colours program text. The server's parser alone decides what it means.

export type TokenKind = "comment" | "string" | "number" | "variable" | "keyword" | "operator" | "name" | "other";

const patterns: [TokenKind, RegExp][] = [
  ["comment", /%.*|\/\*.*?(?:\*\/|$)/y],
  ["string", /['‘](?:\\.|[^'’\\])*['’]?|["“](?:\\.|[^"”\\])*["”]?/y],
  ["number", /\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/y],
  ["variable", /[\p{Lu}_][\p{L}\p{N}\p{M}_]*/uy],
  ["operator", /o-(?=\s)/y],
  ["keyword", /(?:not|forall|exists|true|false|fail|top|bot|in|is|dif)(?![\p{L}\p{N}_])|[∀∃¬⊤⊥]/uy],
  ["name", /\p{L}[\p{L}\p{N}\p{M}_]*/uy],
  ["operator", /[-+*/\\^<>=:?;|!←⇒∧∨⅋⟜∘−×≈≠≤≥∈]/y],
];

/** Whether a block comment is open. It carries over from line to line. */
export interface Scan {
  inComment: boolean;
}

/** Returns the kind of the token at a place in a line, and where it ends. */
export function token(line: string, at: number, scan: Scan): [TokenKind, number] {
  if (scan.inComment) {
    const close = line.indexOf("*/", at);
    scan.inComment = close < 0;
    return ["comment", close < 0 ? line.length : close + 2];
  }
  for (const [kind, pattern] of patterns) {
    pattern.lastIndex = at;
    const text = pattern.exec(line)?.[0];
    if (text === undefined) continue;
    scan.inComment = text.startsWith("/*") && !text.slice(2).endsWith("*/");
    return [kind, at + text.length];
  }
  return ["other", at + 1];
}

/** Colours elements that each hold a line, or several, of one program. */
export function highlight(elements: Iterable<Element>): void {
  const scan: Scan = { inComment: false };
  for (const element of elements) {
    const lines = element.textContent.split("\n");
    element.replaceChildren();
    for (const [i, line] of lines.entries()) {
      if (i > 0) element.append("\n");
      for (let at = 0; at < line.length; ) {
        const [kind, end] = token(line, at, scan);
        const span = Object.assign(document.createElement("span"), { className: `t-${kind}` });
        span.append(line.slice(at, end));
        element.append(kind === "other" || kind === "name" ? line.slice(at, end) : span);
        at = end;
      }
    }
  }
}
