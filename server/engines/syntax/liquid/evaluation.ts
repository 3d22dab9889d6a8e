// Runs one text's Liquid. LiquidJS does the expressions, filters, conditions and loops; every other tag is handed back.
import { Context, Liquid, type Template, toValue } from "liquidjs";
import { reasonOf } from "../../../base/errors.js";
import { limits } from "../../../content/limits.js";
import { quoted } from "../../../content/problem.js";
import { nest } from "./blocks.js";
import { addFilters, printed } from "./filters.js";
import { fromNunjucks } from "./nunjucks.js";
import { scan, type TagPiece, type TemplateLanguage, type TemplatePiece, type Warn } from "./scan.js";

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

export class Evaluation {
  readonly #options: EvaluationOptions;
  readonly #liquid: Liquid;
  readonly #context: Context;
  /** Each draws a part inside a condition or a loop, which LiquidJS calls for by number. */
  readonly #numbered: (() => string)[] = [];
  readonly #parsed = new Map<TemplatePiece, Template[]>();

  constructor(options: EvaluationOptions) {
    this.#options = options;
    this.#liquid = liquidFor(options);
    const renderOptions = { sync: true, globals: options.variables, renderLimit: 2000, memoryLimit: 20_000_000 };
    this.#context = new Context({}, this.#liquid.options, renderOptions, { liquid: this.#liquid });
    this.#context.setRegister("parts", this.#numbered);
  }

  parse(source: string): TemplatePiece[] {
    const { flavour, warn, escapes = true } = this.#options;
    const pieces = scan(source, flavour === "jekyll" ? "liquid" : flavour, warn);
    return nest(flavour === "nunjucks" ? pieces.flatMap((piece) => fromNunjucks(piece, escapes)) : pieces, warn);
  }

  /** `scope` holds further variables for these parts alone. */
  render(parts: readonly TemplatePiece[], scope: object = {}): string {
    this.#context.push(scope);
    try {
      return parts.map((part) => this.#renderPart(part)).join("");
    } finally {
      this.#context.pop();
    }
  }

  valueOf(expression: string): unknown {
    return toValue(this.#liquid.evalValueSync(expression, this.#context));
  }

  /** Throws once the time or the memory is used up. */
  #counted(text: string): string {
    this.#context.renderLimit.check();
    this.#context.memoryLimit.use(text.length);
    if (text.length > limits.postBytes) throw new Error("it gives more text than a post may hold");
    return text;
  }

  #renderPart(part: TemplatePiece): string {
    if (part.type === "text") return part.text;
    try {
      this.#context.renderLimit.check();
      if (part.type === "output") return this.#counted(part.markup ? printed(this.valueOf(part.markup)) : "");
      if (blockTags.has(part.name) && !part.inner) throw new Error(`it has no end${part.name}`);
      if (branchTags.has(part.name)) throw new Error("it is in no condition");
      if (!blockTags.has(part.name) && !plainTags.has(part.name)) return this.#counted(this.#options.tag(part));
      const templates = this.#parsed.get(part) ?? this.#liquid.parse(this.#sourceOf(part));
      this.#parsed.set(part, templates);
      return this.#counted(this.#liquid.renderSync(templates, this.#context));
    } catch (error) {
      const written = quoted(part.type === "tag" ? `${part.name} ${part.markup}`.trim() : part.markup);
      const reason = reasonOf(error).replace(/(, line:|\n).*/s, "");
      this.#options.warn(part.line, `the tag ${written} failed (${reason}), so it is left out; correct it`);
      return "";
    }
  }

  #sourceOf({ name, markup, inner }: TagPiece): string {
    const body = inner?.map((part) =>
      part.type === "tag" && branchTags.has(part.name)
        ? `{% ${part.name} ${part.name === "else" ? "" : part.markup} %}`
        : `{% part ${this.#numbered.push(() => this.#counted(this.#renderPart(part))) - 1} %}`,
    );
    return `{% ${name} ${markup} %}${body ? `${body.join("")}{% end${name} %}` : ""}`;
  }
}
