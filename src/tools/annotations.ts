/** Writing the annotations that the Lua language server reads. Strings here are text. */
import type { StandardSchema } from "../embed/declarations.js";
import { keywords } from "../lexer/tokens.js";
import { fromText } from "../runtime/strings.js";

/** A function as an editor is to see it. A parameter's name ends in `?` if it is optional. */
export interface Annotated {
  params: [name: string, type: string][];
  returns: string[];
  description?: string | undefined;
}

export const isName = (text: string) => /^[A-Za-z_]\w*$/.test(text) && !keywords.has(text);

/** Any text as a Lua name. */
export function asName(text: string): string {
  const name = text.replace(/\W/g, "_");
  return isName(name) ? name : `_${name}`;
}

/** Any text as a Lua string, on one line and with no quote inside. */
export function quoted(text: string): string {
  const escape = (byte: string) => `\\${String(byte.charCodeAt(0)).padStart(3, "0")}`;
  return `"${fromText(text).replace(/[^ -~]|["\\]/g, escape)}"`;
}

/** @param table empty for a global */
export function pathTo(table: string, key: string): string {
  if (!isName(key)) return `${table || "_G"}[${quoted(key)}]`;
  return table ? `${table}.${key}` : key;
}

/** Every line stays a comment, and none can pass for an annotation. */
export function comment(description = ""): string[] {
  const lines = description === "" ? [] : description.split(/\r\n|[\n\v\f\r\x85\u2028\u2029]/);
  return lines.map((line) =>
    `--- ${line.replace(/[\0-\x1f]/g, " ").replace(/^([\s-]*)([@|])/, "$1\\$2")}`.trimEnd(),
  );
}

/** @param path as from `pathTo` */
export function functionAt(
  path: string,
  { params, returns, description }: Annotated,
  isMethod = false,
): string[] {
  const names = params.map(([name]) => name.replace("?", ""));
  const isGeneric = [...params.map(([, type]) => type), ...returns].some((type) =>
    /\bT\b/.test(type),
  );
  const heading = path.includes("[")
    ? `${path} = function(${[...(isMethod ? ["self"] : []), ...names].join(", ")})`
    : `function ${isMethod ? path.replace(/\.(?=\w+$)/, ":") : path}(${names.join(", ")})`;
  return [
    ...comment(description),
    ...(isGeneric ? ["---@generic T"] : []),
    ...params.map(([name, type]) => `---@param ${name} ${type}`),
    ...returns.map((type) => `---@return ${type}`),
    `${heading} end`,
  ];
}

interface JsonSchema {
  type?: string | string[];
  const?: unknown;
  enum?: unknown[];
  anyOf?: JsonSchema[];
  oneOf?: JsonSchema[];
  items?: JsonSchema;
  properties?: Record<string, JsonSchema>;
  required?: string[];
}

/** Deeper types would not help a reader. */
const MAX_TYPE_DEPTH = 6;

function fromJsonSchema(schema: JsonSchema, depth = 0): string {
  const inner = (part: JsonSchema = {}) =>
    depth < MAX_TYPE_DEPTH ? fromJsonSchema(part, depth + 1) : "any";
  const { type, properties, required = [] } = schema;
  const values = schema.enum ?? [schema.const];
  if (values.every((value) => typeof value === "string")) return values.map(quoted).join("|");
  const choices =
    schema.anyOf ??
    schema.oneOf ??
    (Array.isArray(type) && type.map((each) => ({ ...schema, type: each })));
  if (choices) return choices.map(inner).join("|");
  if (type === "array") return `${inner(schema.items).replace(/^.*\|.*$/, "($&)")}[]`;
  if (type === "null") return "nil";
  if (type !== "object")
    return ["string", "number", "integer", "boolean"].includes(type as string) ? `${type}` : "any";
  const field = ([key, part]: [string, JsonSchema]) =>
    `${isName(key) ? key : `[${quoted(key)}]`}${required.includes(key) ? "" : "?"}: ${inner(part)}`;
  return properties ? `{ ${Object.entries(properties).map(field).join(", ")} }` : "table";
}

/** `any`, unless the schema can describe itself as JSON Schema, as those of Zod and ArkType can. */
export function typeOfSchema(schema: StandardSchema): string {
  const { jsonSchema } = schema["~standard"] as {
    jsonSchema?: { input(options: object): JsonSchema };
  };
  try {
    return jsonSchema ? fromJsonSchema(jsonSchema.input({ target: "draft-2020-12" })) : "any";
  } catch {
    // It has a part that JSON Schema cannot express.
    return "any";
  }
}
