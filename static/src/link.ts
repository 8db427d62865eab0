// A link is /play#v2.DATA, where DATA is the state as JSON, zlib-compressed, in base64url.
// Fields at their defaults are left out. zlib's checksum tells a damaged link from a good one.
// The second side, if there is one, is a state of the same form in the field `beside`.
// Version 1 has the same form, but was written before there were reading rules, and so is read without them.
import { route } from "./dom.ts";
import { emptySide, emptyState, type SideState, type State } from "./state.ts";
import { zlibSync } from "./vendor/base.ts";

const version = 2;
/** Bounds what a link may unpack to. */
const maxBytes = 16 << 20;

export class LinkError extends Error {}

function withoutDefaults(state: object): object {
  const defaults = new Map<string, unknown>(Object.entries(emptyState));
  const given = Object.entries(state).filter(
    ([name, value]) => JSON.stringify(value) !== JSON.stringify(defaults.get(name)),
  );
  return Object.fromEntries(given);
}

export function linkTo(state: State, page = "play"): string {
  const given = withoutDefaults({ ...state, beside: state.beside && withoutDefaults(state.beside) });
  const packed = zlibSync(new TextEncoder().encode(JSON.stringify(given)));
  const data = btoa(Array.from(packed, (byte) => String.fromCharCode(byte)).join(""));
  return `${route(page)}#v${version}.${data.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** Reads a link's fragment, or throws a LinkError that can be shown. */
export async function readLink(hash: string): Promise<State> {
  // A mail program may take the punctuation after a link for part of it.
  const [, written, data] = /^#v(\d+)\.([\w-]+)[.,;:!?)>\]]*$/.exec(hash) ?? [];
  if (Number(written) > version) {
    throw new LinkError("This link was made by a newer fixlab than this server runs.");
  }
  try {
    if (data === undefined || Number(written) < 1) throw new Error("not a link");
    const bytes = Uint8Array.from(atob(data.replaceAll("-", "+").replaceAll("_", "/")), (c) => c.charCodeAt(0));
    const state = validState(JSON.parse(await unpack(bytes)));
    return Number(written) === 1 ? { ...state, released: true } : state;
  } catch {
    throw new LinkError("This link is damaged, and was perhaps cut short when it was copied. Ask for it again.");
  }
}

async function unpack(bytes: Uint8Array<ArrayBuffer>): Promise<string> {
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  const reader = stream.pipeThrough(new TextDecoderStream("utf-8", { fatal: true })).getReader();
  let text = "";
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    text += part.value;
    if (text.length > maxBytes) throw new Error("too long");
  }
  return text;
}

function validState(value: unknown): State {
  const state = validFields(value, emptyState);
  return { ...state, beside: state.beside && validFields(state.beside, emptySide) };
}

function validFields<T extends SideState>(value: unknown, empty: T): T {
  if (typeof value !== "object" || value === null || Array.isArray(value)) throw new Error("not a state");
  const given = new Map<string, unknown>(Object.entries(value));
  const fields = Object.entries(empty).map(([name, fallback]: [string, unknown]) => {
    const field = given.get(name) ?? fallback;
    if (typeof field !== typeof fallback || (typeof field === "number" && !Number.isSafeInteger(field))) {
      throw new Error(`bad ${name}`);
    }
    return [name, field];
  });
  const state = Object.fromEntries(fields) as T;
  if (Array.isArray(state.inputs) || Object.values(state.inputs).some((input) => typeof input !== "string")) {
    throw new Error("bad inputs");
  }
  return state;
}
