/** How one blog's markdown differs from GitHub's. It is plain data, and part of what a rendering depends on. */
export interface Dialect {
  /** The parser whose own syntax and ids are followed as well. */
  readonly parser: "github" | "kramdown" | "goldmark" | "pulldown" | "markdown-it" | "python-markdown" | "obsidian";
  /** A single line break is a `<br>`. */
  readonly breaks: boolean;
  /** Straight quotes, `--` and `...` become their typographic forms. */
  readonly typographer: boolean;
  /** The text's language tag. */
  readonly language: string;
  /** False where four spaces do not start code, as in Eleventy and MDX. */
  readonly indentedCode?: boolean;
}

export const githubDialect: Dialect = { parser: "github", breaks: false, typographer: false, language: "en" };
