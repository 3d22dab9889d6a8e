import type { ScriptFunction, ScriptObject, ScriptValue } from "../../kit/javascript/values.js";
import { callValue, isObject, isUnknown, memberOf, partlyKnown, unknown } from "../../kit/javascript/values.js";

// Stand-ins for what a content config imports from Astro, so that the config has a value.

/** A schema of Zod's. Only what changes a value is followed, and any other method gives the schema itself. */
function schema(parse: ScriptFunction, shape: ScriptObject = {}): ScriptObject {
  const withDefault: ScriptFunction = (usual) =>
    schema((value) => parse(value !== undefined ? value : typeof usual === "function" ? usual() : usual));
  const own: ScriptObject = {
    parse,
    shape,
    default: withDefault,
    prefault: withDefault,
    catch: withDefault,
    extend: (more) => (isObject(more) ? object({ ...shape, ...more }) : unknown),
    merge: (other) => object({ ...shape, ...shapeOf(other) }),
    and: (other) => schema((value) => parsedBy(other, parse(value)), { ...shape, ...shapeOf(other) }),
    transform: (change) => schema((value) => callValue(change, parse(value)), shape),
  };
  const whole: ScriptObject = withAnyMethod(own, () => whole);
  return whole;
}

function withAnyMethod(own: ScriptObject, other: ScriptFunction): ScriptObject {
  const get = (_: object, key: string): ScriptValue => (Object.hasOwn(own, key) ? own[key] : other);
  return new Proxy<ScriptObject>({}, { get, getOwnPropertyDescriptor: () => ({ configurable: true }) });
}

export const parsedBy = (type: ScriptValue, value: ScriptValue): ScriptValue =>
  callValue(memberOf(type, "parse"), value);

/** The schemas of an object's fields. */
export function shapeOf(type: ScriptValue): ScriptObject {
  const shape = memberOf(type, "shape");
  return isObject(shape) ? shape : {};
}

function object(shape: ScriptValue): ScriptValue {
  if (!isObject(shape)) return unknown;
  return schema((data) => {
    if (!isObject(data)) return data;
    const fields = Object.entries(shape).flatMap(([key, type]) => {
      const [written, value] = [memberOf(data, key), parsedBy(type, memberOf(data, key))];
      // A change that cannot be read, such as making a date of a text, is taken to keep the meaning of what is written.
      return value === undefined ? [] : [[key, isUnknown(value) ? (written ?? value) : value]];
    });
    return { ...data, ...Object.fromEntries(fields) };
  }, shape);
}

const anyType: ScriptFunction = () => schema((value) => value);
const types = { object, strictObject: object, looseObject: object, coerce: withAnyMethod({}, anyType) };
const z = withAnyMethod(types, anyType);
/** Zod's module has its functions at the top, under `z` and as its default export, since blogs import it each way. */
const zod = withAnyMethod({ ...types, z, default: z }, anyType);
const itself: ScriptFunction = (value) => value;

/** What a schema that is a function is given. */
export const schemaContext = partlyKnown({ image: anyType });

export const libraries: ReadonlyMap<string, ScriptObject> = new Map<string, ScriptObject>([
  ["astro:content", partlyKnown({ z, defineCollection: itself, reference: anyType })],
  ["astro/loaders", partlyKnown({ glob: itself })],
  ["@astrojs/starlight/loaders", partlyKnown({ docsLoader: () => ({}), i18nLoader: () => ({}) })],
  ...["astro/zod", "astro:schema", "zod"].map((name) => [name, zod] as const),
]);

/** The stand-ins under their usual names, for a file that uses them without importing them. */
export const usualNames: ScriptObject = { z, defineCollection: itself, glob: itself };
