// What a student has tried and solved. It stays in this browser.

export interface Attempt {
  attempt: string;
  solved: boolean;
}

interface Saved {
  version: 1;
  /** By the lesson's name, a slash, and the exercise's id. */
  exercises: Record<string, Attempt>;
}

const key = "fixlab-progress";

/** Returns undefined if there is no storage, or if it holds another format, which must not be overwritten. */
function read(): Saved | undefined {
  try {
    const saved = JSON.parse(localStorage.getItem(key) ?? '{"version":1,"exercises":{}}') as Partial<Saved>;
    return saved.version === 1 && saved.exercises ? { version: 1, exercises: saved.exercises } : undefined;
  } catch {
    return undefined;
  }
}

export function recall(exercise: string): Attempt {
  return { attempt: "", solved: false, ...read()?.exercises[exercise] };
}

/** Reads afresh before it writes, since other tabs may be at other lessons. */
export function remember(exercise: string, change: Partial<Attempt>): void {
  const saved = read();
  if (saved === undefined) return;
  saved.exercises[exercise] = { ...recall(exercise), ...change };
  try {
    localStorage.setItem(key, JSON.stringify(saved));
  } catch {
    // Storage is full, and the page itself still shows the attempt.
  }
}

/** Fills in the counts in the list of lessons. */
export function showTallies(): void {
  for (const tally of document.querySelectorAll("[data-exercises]")) {
    const all = JSON.parse(tally.getAttribute("data-exercises") ?? "") as string[];
    const solved = all.filter((exercise) => recall(exercise).solved).length;
    tally.textContent = solved === all.length ? "✓ all solved" : `${solved} of ${all.length} solved`;
    tally.classList.toggle("solved", solved === all.length);
  }
}
