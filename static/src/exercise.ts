import { find } from "./dom.ts";
import { recall, remember } from "./progress.ts";
import { lastStep } from "./state.ts";
import type { Stepper } from "./stepper.ts";
import { highlight } from "./tokens.ts";

interface Feedback {
  right: boolean;
  message: string;
}

/** An exercise in a lesson. The server judges each attempt, and the browser remembers it. */
export class Exercise {
  private readonly root: HTMLElement;
  private readonly key: string;
  private readonly feedback: HTMLElement;
  private judging: AbortController | undefined;
  private choices = "";

  constructor(root: HTMLElement) {
    this.root = root;
    this.key = root.getAttribute("data-key") ?? "";
    this.feedback = find(root, ".feedback", HTMLElement);
    root.classList.toggle("solved", recall(this.key).solved);
    const form = root.querySelector("form");
    if (form !== null) this.setUpForm(form, find(form, "textarea", HTMLTextAreaElement));
  }

  private setUpForm(form: HTMLFormElement, field: HTMLTextAreaElement): void {
    highlight(this.root.querySelectorAll(".program code"));
    field.value ||= recall(this.key).attempt;
    field.addEventListener("input", () => {
      remember(this.key, { attempt: field.value });
      this.judging?.abort();
      this.feedback.classList.add("outdated");
    });
    field.addEventListener("keydown", (event) => {
      if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) form.requestSubmit();
    });
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      void this.judge(field.value);
    });
  }

  /** Puts a proof by hand back where it was left. */
  resume(stepper: Stepper): void {
    const choices = recall(this.key).attempt;
    if (choices !== "")
      stepper.open({ ...stepper.state, inputs: { ...stepper.state.inputs, choices }, step: lastStep });
  }

  /** Follows a proof by hand, and has it judged once it gives an answer. */
  followProof(stepper: Stepper): void {
    const choices = stepper.state.inputs.choices ?? "";
    if (choices === this.choices) return;
    this.choices = choices;
    remember(this.key, { attempt: choices });
    this.feedback.replaceChildren();
    if (this.root.querySelector(".answers li") !== null) void this.judge(choices);
  }

  private async judge(attempt: string): Promise<void> {
    this.judging?.abort();
    this.judging = new AbortController();
    const { signal } = this.judging;
    let reply: Feedback = { right: false, message: "The server could not be reached. Your attempt is kept." };
    let judged = false;
    this.show({ right: false, message: "Checking…" }, false);
    try {
      const address = this.root.getAttribute("data-judge") ?? "";
      const response = await fetch(address, { method: "POST", body: JSON.stringify({ attempt }), signal });
      reply = { ...reply, ...((await response.json()) as Partial<Feedback>) };
      judged = response.ok;
    } catch {
      if (signal.aborted) return;
    }
    this.show(reply, judged);
    if (!reply.right) return;
    remember(this.key, { attempt, solved: true });
    this.root.classList.add("solved");
  }

  private show({ right, message }: Feedback, judged: boolean): void {
    const element = (tag: string, textContent: string): HTMLElement =>
      Object.assign(document.createElement(tag), { textContent });
    const verdict = judged ? [element("b", right ? "✓ Right. " : "✗ Not yet. ")] : [];
    this.feedback.className = `feedback ${judged ? (right ? "right" : "wrong") : ""}`;
    this.feedback.replaceChildren(
      ...verdict,
      ...message.split("`").map((part, i) => (i % 2 ? element("code", part) : part)),
    );
  }
}
