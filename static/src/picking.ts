/** What data-pick holds: the input to set, and what the element's edges stand for. */
interface Picker {
  input: string;
  /** From left to right and, for a plane, from bottom to top. */
  axes: { name: string; low: number; high: number }[];
}

/** Returns the input for a click on a plot: "X = 1.5, Y = 2". */
export function pickedPoint(event: Event): Record<string, string> | undefined {
  const area = event.target instanceof Element ? event.target.closest("[data-pick]") : null;
  if (area === null || !(event instanceof MouseEvent)) return undefined;
  const { input, axes } = JSON.parse(area.getAttribute("data-pick") ?? "") as Picker;
  const box = area.getBoundingClientRect();
  const shares = [(event.clientX - box.left) / box.width, (box.bottom - event.clientY) / box.height];
  const values = axes.map(({ name, low, high }, i) => {
    // A pointer is good for about a fiftieth of the axis, and round numbers are what people aim at.
    const digits = Math.min(20, Math.max(0, Math.ceil(-Math.log10((high - low) / 20))));
    return `${name} = ${Number((low + (shares[i] ?? 0) * (high - low)).toFixed(digits))}`;
  });
  return { [input]: values.join(", ") };
}
