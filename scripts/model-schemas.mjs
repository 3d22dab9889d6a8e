// Turns the types of the models into JSON Schema, for the OpenAPI document, so that the two cannot disagree.
import { readFileSync } from "node:fs";
import { parse } from "@babel/parser";

const keywords = {
  TSStringKeyword: { type: "string" },
  TSNumberKeyword: { type: "number" },
  TSBooleanKeyword: { type: "boolean" },
  TSNullKeyword: { type: "null" },
  TSObjectKeyword: { type: "object" },
};

const commentOn = ({ leadingComments }) =>
  leadingComments
    ?.findLast(({ value }) => value.startsWith("*"))
    ?.value.replace(/^\s*\*|\s+/gm, " ")
    .replace(/ +/g, " ")
    .trim();

const described = (schema, node) => ({ ...schema, ...(commentOn(node) && { description: commentOn(node) }) });

/** Later parts win, as an interface's own members do. */
function merged(parts) {
  const properties = Object.assign({}, ...parts.map((part) => part.properties));
  return { type: "object", properties, required: [...new Set(parts.flatMap((part) => part.required))] };
}

/** By name: those of `roots`, and all that they refer to. */
export function modelSchemas(roots) {
  const declared = new Map(
    ["server/content/heading.ts", "server/views/models.ts"]
      .flatMap(
        (file) => parse(readFileSync(file, "utf8"), { sourceType: "module", plugins: ["typescript"] }).program.body,
      )
      .flatMap((node) => (node.declaration ? [[node.declaration.id.name, node]] : [])),
  );
  const wanted = new Set(roots);
  const argumentsOf = (node) => (node.typeArguments ?? node.typeParameters)?.params ?? [];

  function membersOf(members, given) {
    const schemas = members.map((one) => [
      one.key.name,
      described(schemaOf(one.typeAnnotation.typeAnnotation, given), one),
    ]);
    const required = members.filter(({ optional }) => !optional).map(({ key }) => key.name);
    return { type: "object", properties: Object.fromEntries(schemas), required };
  }

  /** An object's schema with its members in it, and not behind a reference. */
  function spelledOut(node, given) {
    const name = (node.typeName ?? node.expression)?.name;
    if (name === "Partial") return { ...spelledOut(argumentsOf(node)[0], given), required: [] };
    return name
      ? named(
          name,
          argumentsOf(node).map((one) => schemaOf(one, given)),
        )
      : schemaOf(node, given);
  }

  function named(name, values = []) {
    const { declaration } = declared.get(name);
    if (declaration.type === "TSTypeAliasDeclaration") return schemaOf(declaration.typeAnnotation, {});
    const parameters = argumentsOf(declaration).map((one, at) => [
      one.name.name ?? one.name,
      values[at] ?? schemaOf(one.default, {}),
    ]);
    const given = Object.fromEntries(parameters);
    return merged([
      ...(declaration.extends ?? []).map((one) => spelledOut(one, given)),
      membersOf(declaration.body.body, given),
    ]);
  }

  function schemaOf(node, given) {
    switch (node.type) {
      case "TSParenthesizedType":
      case "TSTypeOperator":
        return schemaOf(node.typeAnnotation, given);
      case "TSArrayType":
        return { type: "array", items: schemaOf(node.elementType, given) };
      case "TSLiteralType":
        return { type: typeof node.literal.value, enum: [node.literal.value] };
      case "TSTypeLiteral":
        return membersOf(node.members, given);
      case "TSIntersectionType":
        return merged(node.types.map((one) => spelledOut(one, given)));
      case "TSUnionType": {
        const parts = node.types.filter(({ type }) => type !== "TSUndefinedKeyword").map((one) => schemaOf(one, given));
        if (parts.every((part) => part.enum)) return { type: parts[0].type, enum: parts.flatMap((part) => part.enum) };
        return parts.length === 1 ? parts[0] : { anyOf: parts };
      }
      case "TSTypeReference": {
        const { name } = node.typeName;
        if (name === "Values") return { type: "object", additionalProperties: true };
        if (!given[name]) wanted.add(name);
        return given[name] ?? { $ref: `#/components/schemas/${name}` };
      }
      default:
        if (!keywords[node.type])
          throw new Error(`a model cannot use ${node.type} until scripts/model-schemas.mjs knows it`);
        return keywords[node.type];
    }
  }

  const schemas = {};
  for (const name of wanted) schemas[name] = described(named(name), declared.get(name));
  return schemas;
}
