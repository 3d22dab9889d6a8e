import { expect, test } from "vitest";
import { jekyll } from "../../../server/engines/known/jekyll/jekyll.js";
import { pelican } from "../../../server/engines/known/pelican/pelican.js";
import { readInMemory } from "../../support/engine-in-memory.js";
import { render } from "../../support/markdown.js";

test.each([
  ["Jekyll", jekyll, "_posts/2020-01-02-a.md"],
  ["Pelican", pelican, "content/a.md"],
])("in %s, markdown goes on below an inline tag that stands alone", async (_, engine, file) => {
  const { rewrite } = readInMemory(engine, { "pelicanconf.py": "" }, file);
  expect((await render(rewrite('Text\n\n<span id="pots" />\n## Pots\n'))).html).toContain("<h2");
});
