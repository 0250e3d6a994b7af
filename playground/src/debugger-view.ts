import type { DebugProtocol } from "@vscode/debugprotocol";
import { branch, byId, element } from "./dom.js";
import type { Run } from "./run.js";
import { CHUNK_NAME } from "./script.js";

const MAX_FRAMES = 50;
const MAX_VARIABLES = 200;

/** The panel for a paused script: its stack, its variables, and the buttons that let it go on. */
export class DebuggerView {
  private readonly panel = byId("paused");
  private pause: { run: Run; threadId: number } | undefined = undefined;

  /** @param markLine is given the line of the chosen frame, and nothing when the script goes on */
  constructor(
    private readonly markLine: (line?: number) => void,
    onResume: () => void,
  ) {
    for (const button of this.panel.querySelectorAll<HTMLElement>("[data-request]"))
      button.onclick = () => {
        const { pause } = this;
        if (pause === undefined) return;
        // The panel stays, so that a button keeps the focus from step to step.
        this.clear();
        onResume();
        void pause.run.request(button.dataset.request!, { threadId: pause.threadId });
      };
  }

  async show(run: Run, threadId: number): Promise<void> {
    this.pause = { run, threadId };
    this.panel.hidden = false;
    const trace = await run.request<DebugProtocol.StackTraceResponse>("stackTrace", {
      threadId,
      levels: MAX_FRAMES,
    });
    const buttons = (trace?.stackFrames ?? []).map((frame) => {
      const button = element(
        "button",
        "",
        `${frame.name} `,
        element("span", "line", frame.line ? `:${frame.line}` : ""),
      );
      button.onclick = () => {
        for (const each of buttons) each.ariaCurrent = `${each === button}`;
        void this.showFrame(run, frame);
      };
      return button;
    });
    byId("stack").replaceChildren(...buttons, buttons.length === MAX_FRAMES ? "…" : "");
    buttons.at(0)?.click();
  }

  hide(): void {
    if (this.panel.contains(document.activeElement)) byId("run").focus();
    this.clear();
    this.panel.hidden = true;
  }

  private clear(): void {
    this.pause = undefined;
    this.markLine();
    for (const id of ["stack", "variables"]) byId(id).replaceChildren();
  }

  private async showFrame(run: Run, { id, line, source }: DebugProtocol.StackFrame): Promise<void> {
    const { pause } = this;
    this.markLine(pause && source?.name === CHUNK_NAME ? line : undefined);
    const found = await run.request<DebugProtocol.ScopesResponse>("scopes", { frameId: id });
    const [locals, ...others] = found?.scopes ?? [];
    const rows = locals ? await variablesOf(run, locals.variablesReference) : [];
    for (const { name, variablesReference } of others)
      rows.push(
        branch([element("span", "name", name)], () => variablesOf(run, variablesReference)),
      );
    if (pause === this.pause) byId("variables").replaceChildren(...rows);
  }
}

async function variablesOf(run: Run, variablesReference: number): Promise<HTMLElement[]> {
  const args = { variablesReference, start: 0, count: MAX_VARIABLES + 1 };
  const { variables = [] } =
    (await run.request<DebugProtocol.VariablesResponse>("variables", args)) ?? {};
  const rows = variables
    .slice(0, MAX_VARIABLES)
    .map(({ name, value, variablesReference: inner }) => {
      const content = [`${name} = `, element("span", "detail", value)];
      return inner
        ? branch(content, () => variablesOf(run, inner))
        : element("div", "row", ...content);
    });
  return variables.length > MAX_VARIABLES ? [...rows, element("div", "row", "…")] : rows;
}
