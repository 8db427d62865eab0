// Lectures, as the explorer sees them: presenting one, and going back to one that was being followed.
import { find, patch, route, withSessionStorage } from "./dom.ts";
import type { Message, RoomReport } from "./state.ts";

const secretKey = "fixlab-presenting";
/** Holds the code of the room that this tab left to try a change. */
export const leftRoomKey = "fixlab-left";

/** Holds the secret that drives a room. It stays in this tab, and goes only to the socket. */
export class Presenter {
  private readonly send: (message: Message) => void;
  private readonly dialog = find(document, "#room-dialog", HTMLDialogElement);
  private secret = "";
  /** The secret of a room that was ended. The message may have been lost, so the next socket sends it again. */
  private endedSecret = "";

  constructor(send: (message: Message) => void) {
    this.send = send;
    withSessionStorage((s) => this.setSecret(s.getItem(secretKey) ?? ""));
    const on = (id: string, act: () => void): void => find(document, id, HTMLElement).addEventListener("click", act);
    on("#present", () => this.begin());
    on("#room-show", () => this.dialog.showModal());
    on("#room-screen", () => fullScreen(document.fullscreenElement === null));
    on("#room-end", () => this.end());
    find(document, "#room-screen", HTMLElement).hidden = !document.fullscreenEnabled;
  }

  /** Tells the server which room this tab presents. Each new socket must do so. */
  claim(): void {
    if (this.endedSecret !== "") this.send({ do: "end", secret: this.endedSecret, clock: Date.now() });
    this.endedSecret = "";
    if (this.secret !== "") this.send({ do: "present", secret: this.secret, clock: Date.now() });
  }

  show({ code, followers, cut_off, invitation }: RoomReport): void {
    const count = `${followers.toLocaleString("en")} following${cut_off ? "; other servers are out of reach" : ""}`;
    this.label(code, count);
    if (invitation !== undefined) patch(find(this.dialog, "#invitation", HTMLElement), invitation);
  }

  private label(code: string, count: string): void {
    find(document, "#room-code", HTMLElement).textContent = code;
    for (const id of ["#room-count", "#room-status"]) find(document, id, HTMLElement).textContent = count;
  }

  private begin(): void {
    const bytes = crypto.getRandomValues(new Uint8Array(32));
    this.setSecret(Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join(""));
    this.label("…", "");
    find(this.dialog, "#invitation", HTMLElement).replaceChildren();
    this.send({ do: "present", secret: this.secret, clock: Date.now() });
    this.dialog.showModal();
  }

  private end(): void {
    this.endedSecret = this.secret;
    this.send({ do: "end", secret: this.secret, clock: Date.now() });
    this.setSecret("");
    fullScreen(false);
  }

  private setSecret(secret: string): void {
    this.secret = secret;
    const presenting = secret !== "";
    document.documentElement.classList.toggle("presenting", presenting);
    find(document, "#present", HTMLElement).hidden = presenting;
    find(document, "#presenter", HTMLElement).hidden = !presenting;
    withSessionStorage((s) => (presenting ? s.setItem(secretKey, secret) : s.removeItem(secretKey)));
  }
}

function fullScreen(on: boolean): void {
  // A browser that refuses leaves the page as it is, which is all that can be done.
  if (on) document.documentElement.requestFullscreen().catch(() => undefined);
  else if (document.fullscreenElement) void document.exitFullscreen();
}

/** Tells a presenter who has left the explorer that the room does not see this page. */
export function remindPresenter(): void {
  withSessionStorage((s) => {
    if (s.getItem(secretKey) === null) return;
    const note = Object.assign(document.createElement("p"), { className: "notice reminder" });
    note.textContent =
      "You are presenting, and followers see only the explorer. Choose “Edit in the explorer” to show them a stepper.";
    find(document, "main", HTMLElement).before(note);
  });
}

/** Shows the way back to the room that this tab has left. */
export function showRejoinLink(): void {
  withSessionStorage((s) => {
    const [code, link] = [s.getItem(leftRoomKey), find(document, "#rejoin", HTMLAnchorElement)];
    if (code === null) return;
    link.href = route(`join/${encodeURIComponent(code)}`).href;
    link.hidden = false;
  });
}
