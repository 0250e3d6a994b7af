/** What the page and its workers say to each other. */
import type { DebugProtocol } from "@vscode/debugprotocol";
import type { SourceSpan } from "moonwalk-lua";
import type { Script } from "./script.js";

export interface Problem {
  span: SourceSpan;
  severity: "error" | "warning";
  message: string;
}

export interface TreeNode {
  /** What it is to its parent, such as `condition`. */
  role: string;
  kind: string;
  detail: string;
  span: SourceSpan;
  /** Indexes into the list of all nodes. The tree is flat, because a deep one could not be sent. */
  children: number[];
}

export interface Analysis {
  problems: Problem[];
  /** The root is first. Empty if the script does not parse. */
  tree: TreeNode[];
  /** The library's globals, and their members, such as `table.find`, each with its type. */
  library: [name: string, type: string][];
}

export interface Output {
  stream: "stdout" | "stderr";
  text: string;
}

export interface Failure {
  report: string;
  problem: Problem | undefined;
}

export type ToWorker =
  | { type: "analyse" | "load"; script: Script }
  | { type: "start" }
  | { type: "debug"; message: DebugProtocol.Request };

export type FromWorker =
  | { type: "analysis"; analysis: Analysis }
  | { type: "progress"; output: Output[]; hasDropped: boolean; steps: number; memoryBytes: number }
  | { type: "end"; failure: Failure | undefined }
  | { type: "debug"; message: DebugProtocol.Response | DebugProtocol.Event };
