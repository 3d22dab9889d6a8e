// Which names a piece of code may give another value, or whose contents it may change, by its syntax alone.

import type { Node } from "@babel/types";
import { memo } from "../../../base/memo.js";
import { childrenOf, loopIn, nameOf, namesIn, nodesIn } from "./syntax-tree.js";

export interface Change {
  readonly name: string;
  readonly node: Node;
  /** The list or object that is changed, unless the name is only given another value. */
  readonly container?: Node | undefined;
  /** Set if the value is only handed to this function. */
  readonly callee?: Node;
  /** Whether the change reaches this name's value through another name for the same value. */
  readonly isIndirect?: boolean;
  /** Whether it lies in a function, which may run at any time. */
  readonly isDeferred?: boolean;
}

const changingMethod = /^(push|pop|(un)?shift|splice|sort|reverse|fill|copyWithin|add|set|delete|clear)$/;

function changesBy(node: Node): Change[] {
  const of = (target: Node, rest: Partial<Change>): Change[] =>
    namesIn(target).map((name) => ({ name, node, ...rest }));
  const assigned = (target: Node): Change[] =>
    of(target, { container: "object" in target ? target.object : undefined });
  if (node.type === "AssignmentExpression") return assigned(node.left);
  if (node.type === "UpdateExpression" || (node.type === "UnaryExpression" && node.operator === "delete"))
    return assigned(node.argument);
  if (/^For(Of|In)/.test(node.type) && "left" in node && node.left.type !== "VariableDeclaration")
    return assigned(node.left);
  // A `var` outlives the block that declares it.
  if (node.type === "VariableDeclaration" && node.kind === "var") return of(node, {});
  if (node.type !== "CallExpression" && node.type !== "OptionalCallExpression") return [];
  const { callee, arguments: given } = node;
  const [name = "", owner] = [nameOf(callee), "object" in callee ? callee.object : undefined];
  if (/^(assign|definePropert(y|ies))$/.test(name) && given[0]) return of(given[0], { container: given[0] });
  if (owner && changingMethod.test(name)) return of(owner, { container: owner });
  const handed = given.flatMap((container) => of(container, { container, callee }));
  // A method such as `map` hands the list's items to its callback. Any other method gets its own object as `this`.
  const taker = (/^(map|flatMap|forEach|filter|find|some|every)$/.test(name) && given[0]) || callee;
  return owner && !loopIn(node) ? [...handed, ...of(owner, { container: owner, callee: taker })] : handed;
}

/**
 * The changes that the code in `top` may make. Those that an inner function makes to its own names are left out, and so
 * is the first declaration of each `var` directly in `top`.
 */
export const changesIn = memo((top: Node): Change[] => {
  const changes: Change[] = [];
  const links: (readonly [to: Node, from: Node, isPart: boolean])[] = [];
  const started = new Set<string>();
  function visit(node: Node, parent?: Node, loopBody?: Node): void {
    if ("params" in node && "body" in node && node.body && node.body !== loopBody) {
      const own = new Set([...node.params, ...childrenOf(node.body).filter(isDeclaration)].flatMap(namesIn));
      for (const change of changesIn(node.body))
        if (!own.has(change.name)) changes.push({ ...change, isDeferred: true });
      return;
    }
    const loop = loopIn(node);
    if (loop) links.push([loop.item, loop.list, true]);
    const [to, from] = node.type === "VariableDeclarator" ? [node.id, node.init] : [];
    if (to && from) links.push([to, from, to.type !== "Identifier" || "object" in from]);
    if (node.type === "AssignmentExpression") links.push([node.left, node.right, "object" in node.right]);
    const isStart = ({ name }: Change): boolean =>
      isDeclaration(node) && parent === top && !started.has(name) && started.add(name).has(name);
    for (const change of changesBy(node)) if (!isStart(change)) changes.push(change);
    for (const child of childrenOf(node)) visit(child, node, loop?.body);
  }
  visit(top);
  return changes.flatMap((change) => withAliases(change, links));
});

export const isDeclaration = ({ type }: Node): boolean => /^(Variable|Function|Class|TSEnum)Declaration$/.test(type);

/**
 * Extends a change to the other names for the same value: after `const b = a`, changing the contents of either changes
 * both. Sorting and reversing are not passed on, since a new order hides no post.
 */
function withAliases(first: Change, links: readonly (readonly [Node, Node, boolean])[]): Change[] {
  const { container, node } = first;
  const isOrder = "callee" in node && /^(sort|reverse)$/.test(nameOf(node.callee) ?? "");
  if (!container || isOrder || first.callee?.type === "MemberExpression") return [first];
  const isDeep = container.type !== "Identifier";
  const earlier = links.filter(([, from]) => first.isDeferred || (from.end ?? 0) <= (node.start ?? 0));
  const names = new Set([first.name]);
  for (const name of names)
    for (const [to, from, isPart] of earlier) {
      const isWrapped = /^(Object|Array)Expression$/.test(from.type) && !isPart;
      const isAny = isDeep || name !== first.name;
      if (namesIn(to).includes(name) && (isAny || !isWrapped)) for (const one of namesIn(from)) names.add(one);
      if (namesIn(from).includes(name) && (isDeep || !isPart)) for (const one of namesIn(to)) names.add(one);
    }
  return [...names].map((name) => ({ ...first, name, isIndirect: name !== first.name }));
}

/** Whether a function may change the contents of what it is given, by itself or by handing that on. */
export const changesArguments = memo((node: Node): boolean => {
  if (!("params" in node && "body" in node && node.body)) return true;
  const given = ["this", ...node.params.flatMap(namesIn)];
  const alone = new Set<Node | false>(
    nodesIn(node.body).map((one) => one.type === "ExpressionStatement" && one.expression),
  );
  return changesIn(node.body).some(
    ({ name, node, container, callee }) =>
      container && given.includes(name) && (!callee || (callee.type === "Identifier" && alone.has(node))),
  );
});

/** The kinds of jump by which a statement may end early. */
const jumpsIn = memo((node: Node): string[] => {
  if (/^(Return|Throw|Break|Continue)Statement$/.test(node.type))
    return "label" in node && node.label ? ["ReturnStatement"] : [node.type];
  const inner = "params" in node ? [] : [...new Set(childrenOf(node).flatMap(jumpsIn))];
  if (/^(For|While|DoWhile)/.test(node.type)) return inner.filter((type) => type === "ReturnStatement");
  return node.type === "SwitchStatement" ? inner.filter((type) => /^(Return|Continue)/.test(type)) : inner;
});

export const mayJump = (node: Node): boolean => jumpsIn(node).length > 0;
