// The part of lodash that Chevrotain imports, for the arguments that it passes. The build puts this
// in its place, because loading the real one takes a third as long as starting Node.
export const isArray = Array.isArray;
export const isFunction = (value) => typeof value === "function";
export const isObject = (value) => Object(value) === value;
export const isRegExp = (value) => value instanceof RegExp;
export const isString = (value) => typeof value === "string";
export const isUndefined = (value) => value === undefined;
export const identity = (value) => value;
export const noop = () => {};
export const upperFirst = (text) => text.charAt(0).toUpperCase() + text.slice(1);

export const assign = Object.assign;
export const keys = (object) => Object.keys(object ?? {});
export const values = (object) => Object.values(object ?? {});
export const has = (object, key) => isObject(object) && Object.hasOwn(object, key);
export const clone = (value) => (isArray(value) ? value.slice() : { ...value });
export const defaults = (object, fallbacks) => ({
  ...fallbacks,
  ...pickBy(object, (value) => value !== undefined),
});

export function pickBy(object, test) {
  const picked = {};
  for (const key of keys(object)) if (test(object[key])) picked[key] = object[key];
  return picked;
}

/** A collection is an array, an object or nothing. */
const listOf = (collection) => (isArray(collection) ? collection : values(collection));

export function forEach(collection, visit) {
  if (isArray(collection)) collection.every((item, index) => visit(item, index) !== false);
  else keys(collection).every((key) => visit(collection[key], key) !== false);
}

export function reduce(collection, combine, result) {
  forEach(collection, (item, key) => void (result = combine(result, item, key)));
  return result;
}

export const map = (collection, convert) =>
  isArray(collection)
    ? collection.map(convert)
    : keys(collection).map((key) => convert(collection[key], key));
export const flatMap = (collection, convert) => map(collection, convert).flat();
export const every = (collection, test) => listOf(collection).every(test);
export const some = (collection, test) => listOf(collection).some(test);
export const find = (collection, test) => listOf(collection).find(test);
export const filter = (collection, test) => listOf(collection).filter(test);
export const reject = (collection, test) => filter(collection, (item) => !test(item));
export const includes = (collection, item) => listOf(collection).includes(item);
export const isEmpty = (collection) => listOf(collection).length === 0;
export const groupBy = (collection, keyOf) =>
  reduce(
    collection,
    (groups, item) => ({ ...groups, [keyOf(item)]: [...(groups[keyOf(item)] ?? []), item] }),
    {},
  );

export const first = (list) => list?.[0];
export const last = (list) => list?.at(-1);
export const indexOf = (list, item) => list.indexOf(item);
export const drop = (list, count = 1) => list.slice(count);
export const dropRight = (list) => list.slice(0, -1);
export const compact = (list) => filter(list, identity);
export const flatten = (list) => listOf(list).flat();
export const uniq = (list) => [...new Set(list)];
export const difference = (list, others) => reject(list, (item) => others.includes(item));
