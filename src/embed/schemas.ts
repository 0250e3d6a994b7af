/** Asking a Standard Schema about a value from Lua. */
import type { Issue, StandardSchema, Verdict } from "./declarations.js";
import { isPromise } from "./kinds.js";

/** What a schema has made of a value, or its complaint in Lua's terms. */
export type Judgement = { value: unknown; complaint?: undefined } | { complaint: string };

type Container = Record<PropertyKey, unknown>;

/** A longer complaint is cut, since it may quote the value. */
const MAX_COMPLAINT_LENGTH = 500;

/** A validator may be asynchronous, but most are not, and must then work in a synchronous call. */
export function andThen<Input, Output>(
  input: Input | PromiseLike<Input>,
  next: (input: Input) => Output | PromiseLike<Output>,
): Output | PromiseLike<Output> {
  return isPromise(input) ? input.then(next) : next(input);
}

const keysOf = ({ path = [] }: Issue) =>
  path.map((key) => (typeof key === "object" ? key.key : key));

const isCopy = (value: unknown): value is Container =>
  Array.isArray(value) ||
  (Object(value) === value && Object.getPrototypeOf(value) === Object.prototype);

const memberOf = (container: unknown, key: PropertyKey) =>
  isCopy(container) && Object.hasOwn(container, key) ? container[key] : undefined;

/** Replaces an empty object at `key` by an empty array, and if asked, those further inside. True if it did. */
function makeList(container: unknown, key: PropertyKey, seen?: Set<object>): boolean {
  const value = memberOf(container, key);
  if (!isCopy(value) || seen?.has(value)) return false;
  const keys = Object.keys(value);
  if (keys.length === 0 && !Array.isArray(value))
    return Boolean(((container as Container)[key] = []));
  if (seen === undefined) return false;
  seen.add(value);
  return keys.filter((inner) => makeList(value, inner, seen)).length > 0;
}

/** As `makeList`, at the place of each issue. The value is in a list, so that it too can be replaced. */
function makeLists(root: unknown[], issues: readonly Issue[], seen?: Set<object>): boolean {
  const changed = issues.filter((issue) => {
    const keys = [0, ...keysOf(issue)];
    const last = keys.pop()!;
    return makeList(keys.reduce(memberOf, root), last, seen);
  });
  return changed.length > 0;
}

/** As in `items[2].price: too small`. */
function complaintOf(value: unknown, [issue]: readonly Issue[]): Judgement {
  let path = "";
  for (const key of issue ? keysOf(issue) : []) {
    if (typeof key === "number") path += `[${value instanceof Map ? key : key + 1}]`;
    else if (/^[A-Za-z_]\w*$/.test(String(key))) path += `${path && "."}${String(key)}`;
    else path += `[${JSON.stringify(String(key))}]`;
    value = value instanceof Map ? value.get(key) : memberOf(value, key);
  }
  const complaint = `${path && `${path}: `}${issue?.message ?? "invalid value"}`;
  return { complaint: complaint.slice(0, MAX_COMPLAINT_LENGTH) };
}

/**
 * An empty table arrives as `{}`, and may have been meant as a list. So a value that fails is tried again
 * with lists at the places that the schema names. A union names only itself, so the last try has lists
 * anywhere inside those places.
 *
 * @param copy may be changed
 */
export function judge(schema: StandardSchema, copy: unknown): Judgement | PromiseLike<Judgement> {
  const root = [copy];
  const validate = () => schema["~standard"].validate(root[0]);
  const retry = (verdict: Verdict, seen?: Set<object>) =>
    verdict.issues && makeLists(root, verdict.issues, seen) ? validate() : verdict;
  return andThen<Verdict, Judgement>(andThen(validate(), retry), (second) => {
    if (second.issues === undefined) return second;
    const refusal = complaintOf(root[0], second.issues);
    return andThen(retry(second, new Set()), (last: Verdict) => (last.issues ? refusal : last));
  });
}
