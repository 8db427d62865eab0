// A follower's page: it shows what the presenter shows, and steers nothing.
import { Connection } from "./connection.ts";
import { dataAt, find, patch, withSessionStorage } from "./dom.ts";
import { linkTo } from "./link.ts";
import { Listing } from "./listing.ts";
import { leftRoomKey } from "./presenter.ts";
import { emptyState, type Frame } from "./state.ts";
import { Viewport } from "./viewport.ts";

const words = { waiting: "Waiting…", live: "Live", "cut-off": "May be behind", ended: "Ended" };

const root = find(document, ".following", HTMLElement);
const code = root.getAttribute("data-code") ?? "";
const status = find(document, "#room-status", HTMLElement);
const note = find(root, ".stale-note", HTMLElement);
const leave = find(document, "#try", HTMLAnchorElement);
const listing = new Listing(root);
const viewport = new Viewport(find(root, ".stage", HTMLElement), 1.45);
let state = emptyState;

function setStatus(text: string, kind: string, reason = ""): void {
  if (status.textContent !== text) status.textContent = text;
  status.className = kind;
  note.textContent = reason;
}

function show(frame: Frame): void {
  const room = frame.room ?? "waiting";
  setStatus(words[room], room);
  if (room === "waiting") return; // after a restart, the last picture stays until the presenter is back
  if (room === "ended") withSessionStorage((s) => s.removeItem(leftRoomKey));
  if (room === "ended" && frame.position.view === "") {
    find(root, ".waiting-room", HTMLElement).textContent = "This lecture has ended.";
    return;
  }
  root.setAttribute("data-room", room);
  if (frame.state !== undefined) {
    state = { ...emptyState, ...frame.state };
    listing.show(state);
    viewport.reset();
  }
  state = { ...state, ...frame.position };
  find(root, ".drawer", HTMLElement).hidden = state.pane === "";
  for (const [name, html] of Object.entries(frame.parts ?? {})) {
    const part = root.querySelector(`[data-part=${name}]`);
    if (part !== null) patch(part, html);
  }
  const count = (n: number): string => n.toLocaleString("en");
  find(root, ".counter", HTMLElement).textContent = `step ${count(frame.step)} of ${count(frame.last)}`;
  listing.number(frame.clauses ?? {});
  listing.light(frame.sources);
  viewport.refresh(!frame.running);
  leave.href = linkTo(state);
  leave.hidden = false;
}

const connection: Connection = new Connection({
  opened: () => connection.send({ do: "follow", code }),
  closed: (reason) => setStatus("Reconnecting…", "waiting", reason),
  refused: (reason) => setStatus("Refused", "waiting", reason),
  received: (reply) => reply.kind === "frame" && show(reply),
});
connection.connect();

leave.addEventListener("click", () => {
  if (!status.classList.contains("ended")) withSessionStorage((s) => s.setItem(leftRoomKey, code));
});
root.addEventListener("click", (event) =>
  root.querySelector<HTMLElement>(`[data-popup="${dataAt(event, "pops")}"]`)?.showPopover(),
);
