// Runs one text's Liquid. LiquidJS does the expressions, filters, conditions and loops; every other tag is handed back.
import { Context, Liquid, toValue } from "liquidjs";
import { reasonOf } from "../../../base/errors.js";
import { memo, memoByText } from "../../../base/memo.js";
import { limits } from "../../../content/limits.js";
import { quoted } from "../../../content/problem.js";
import { addFilters, printed } from "./filters.js";
import { fromNunjucks } from "./nunjucks.js";
import { nest, scan, type TagPiece, type TemplateLanguage, type TemplatePiece, type Warn } from "./scan.js";

const blockTags = new Set(["if", "unless", "case", "for", "tablerow", "capture"]);
const branchTags = new Set(["else", "elsif", "when"]);
const plainTags = new Set(["assign", "increment", "decrement", "cycle", "echo", "liquid", "break", "continue"]);

export interface EvaluationOptions {
  readonly flavour: "jekyll" | TemplateLanguage;
  readonly timezone: string;
  readonly variables: object;
  /** False where Nunjucks makes no HTML, as in a permalink. */
  readonly escapes?: boolean;
  /** The site's own filters that are known to print nothing. */
  readonly silentFilters?: readonly string[];
  readonly limitMs?: number | undefined;
  readonly warn: Warn;
  /** What a tag that is not Liquid's own gives. */
  tag(tag: TagPiece): string;
}

const instances = new Map<string, Liquid>();

function liquidFor({ flavour, timezone, silentFilters = [] }: EvaluationOptions): Liquid {
  const key = `${flavour} ${timezone} ${silentFilters}`;
  const known = instances.get(key);
  if (known) return known;
  const liquid = new Liquid({
    // With no templates, LiquidJS has no way to a file.
    templates: Object.create(null),
    relativeReference: false,
    ownPropertyOnly: true,
    jekyllWhere: flavour === "jekyll",
    jsTruthy: flavour === "nunjucks",
    timezoneOffset: timezone,
    locale: "en-US",
    parseLimit: 1e7,
  });
  addFilters(liquid, flavour === "jekyll");
  for (const name of silentFilters) liquid.registerFilter(name, () => "");
  liquid.registerTag("part", {
    parse(token) {
      this.index = Number(token.args);
    },
    render(context) {
      return context.getRegister<(() => string)[]>("parts")[this.index]?.();
    },
  });
  instances.set(key, liquid);
  return liquid;
}

interface Evaluation {
  /** `scope` holds further variables for this template alone. */
  render(template: string | readonly TemplatePiece[], scope?: object): string;
  valueOf(expression: string): unknown;
}

export function startEvaluation(options: EvaluationOptions): Evaluation {
  const { flavour, variables, warn, escapes = true, limitMs = 2000 } = options;
  const liquid = liquidFor(options);
  const renderOptions = { sync: true, globals: variables, renderLimit: limitMs, memoryLimit: 20_000_000 };
  const context = new Context({}, liquid.options, renderOptions, { liquid });
  /** Each of these functions draws one part inside a condition or a loop. LiquidJS calls for them by their index. */
  const numbered: (() => string)[] = [];
  context.setRegister("parts", numbered);

  const evaluate = (expression: string): unknown => toValue(liquid.evalValueSync(expression, context));

  const partsOf = memoByText((source) => {
    const pieces = scan(source, flavour === "jekyll" ? "liquid" : flavour, warn);
    return nest(flavour === "nunjucks" ? pieces.flatMap((piece) => fromNunjucks(piece, escapes)) : pieces, warn);
  });

  const templatesOf = memo(({ name, markup, inner }: TagPiece) => {
    const body = inner?.map((part) =>
      part.type === "tag" && branchTags.has(part.name)
        ? `{% ${part.name} ${part.name === "else" ? "" : part.markup} %}`
        : `{% part ${numbered.push(() => counted(renderPart(part))) - 1} %}`,
    );
    return liquid.parse(`{% ${name} ${markup} %}${body ? `${body.join("")}{% end${name} %}` : ""}`);
  });

  /** Throws once the time or the memory is used up. */
  function counted(text: string): string {
    context.renderLimit.check();
    context.memoryLimit.use(text.length);
    if (text.length > limits.postBytes) throw new Error("it gives more text than a post may hold");
    return text;
  }

  function renderPart(part: TemplatePiece): string {
    if (part.type === "text") return part.text;
    try {
      context.renderLimit.check();
      if (part.type === "output") return counted(part.markup ? printed(evaluate(part.markup)) : "");
      if (blockTags.has(part.name) && !part.inner) throw new Error(`it has no end${part.name}`);
      if (branchTags.has(part.name)) throw new Error("it is in no condition");
      const isOwn = blockTags.has(part.name) || plainTags.has(part.name);
      return counted(isOwn ? liquid.renderSync(templatesOf(part), context) : options.tag(part));
    } catch (error) {
      const written = quoted(part.type === "tag" ? `${part.name} ${part.markup}`.trim() : part.markup);
      const reason = reasonOf(error).replace(/(, line:|\n).*/s, "");
      warn(part.line, `the tag ${written} failed (${reason}), so it is left out; correct it`);
      return "";
    }
  }

  const render: Evaluation["render"] = (template, scope = {}) => {
    context.push(scope);
    try {
      return (typeof template === "string" ? partsOf(template) : template).map(renderPart).join("");
    } finally {
      context.pop();
    }
  };
  return { render, valueOf: evaluate };
}
