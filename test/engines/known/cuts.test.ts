// Which code holds back a post for a passage that it may cut, and which is harmless.
import { expect, test } from "vitest";
import { readDocument } from "../../../server/content/document.js";
import { eleventy } from "../../../server/engines/known/eleventy/eleventy.js";
import { hexo } from "../../../server/engines/known/hexo/hexo.js";
import { jekyll } from "../../../server/engines/known/jekyll/jekyll.js";
import { pelican } from "../../../server/engines/known/pelican/pelican.js";
import { readInMemory } from "../../support/engine-in-memory.js";

const usual = `A [[link]], ![picture](https://example.com/a.png) and $$sum$$.\n\n<!--more-->\n\n\`\`\`\ncode\n\`\`\`
<p>Words<br></p><pre>code</pre><img src="a.png"><script src="a.js"></script>`;
const withNotes = 'Words.\n\n%%zebra%%\n\n<div class="private">zebra</div>\n\n<!-- secret -->\n\nJo Doe, PIN-12';

const hexoWith = (script) => (code) => [
  hexo,
  "source/_posts/a.md",
  { "_config.yml": "source_dir: source", [script]: code },
];
const eleventyWith = (code, files) => [
  eleventy,
  "posts/a.md",
  { ".eleventy.js": `export default (c) => { ${code} }`, ...files },
];
const sites = {
  Jekyll: (code) => [jekyll, "_posts/2020-01-02-a.md", { "_plugins/own.rb": `${code}\ndoc.output = html` }],
  Hexo: hexoWith("scripts/own.js"),
  "a Hexo theme": hexoWith("themes/landscape/scripts/own.js"),
  Pelican: (code) => [
    pelican,
    "content/a.md",
    { "pelicanconf.py": 'PATH = "content"\nPLUGINS = ["own"]', "own.py": `${code}\none._content = html` },
  ],
  "a transform": (code) => eleventyWith(`c.addTransform("own", (html) => { ${code} })`),
  "a preprocessor": (code) => eleventyWith(`c.addPreprocessor("own", "md", (data, text) => ${code})`),
};

function isHeldBack([engine, file, files], body, meta = "") {
  const text = `---\ntitle: A\ndate: 2020-01-02\n${meta}\n---\n${body}\n`;
  const blog = readInMemory(engine, { ...files, [file]: text }, file);
  return blog.describe(file, readDocument(Buffer.from(text))).document.draft;
}

test.each([
  ["Jekyll", 'words = doc.content.gsub(/```.*?```/m, "").gsub(/<pre.*?<\\/pre>/m, "").split.size'],
  ["Jekyll", 'doc.data["lead"] = doc.content.split("<!--more-->").first'],
  ["Jekyll", 'lead, rest = doc.content.split("<!--more-->")'],
  ["Jekyll", 'html.gsub!("<!--more-->", "")'],
  ["Jekyll", 'html.gsub!("Words", "Letters")'],
  ["Jekyll", 'host = link.split("://").last'],
  ["Jekyll", 'html.gsub!(/(<br>\\s*)+/, "<br>")'],
  ["Jekyll", 'page.css("p").each { |one| one.remove if one.text.empty? }'],
  ["Jekyll", "class Sheet < Jekyll::StaticFile\n  def write?\n    false\n  end\nend"],
  ["Hexo", 'data.content = data.content.replace(/\\[\\[(.+?)\\]\\]/g, (all, name) => "<b>" + name + "</b>");'],
  ["Hexo", "data.content = data.content.replace(/\\[\\[(.+?)\\]\\]/g, (all, name) => link(process.env.URL, name));"],
  ["Pelican", 'for one in soup.select("img"):\n    one["class"].remove("wide")'],
  ["a transform", 'return html.replace(/<script.*?<\\/script>/gs, "");'],
  ["a transform", '$("script[src], p:empty").remove();'],
  ["a preprocessor", 'text.replace(/%%.*?%%/g, "")'],
])("under %s, `%s` holds back no usual post", (site, code) => {
  expect(isHeldBack(sites[site](code), usual)).toBe(false);
});

test.each([
  ["Jekyll", 'page.css(".post .private").each(&:remove)'],
  ["Jekyll", 'html.gsub!(/<p>%%.*?%%<\\/p>/m, "\\n")'],
  ["Jekyll", 'html.gsub!(/%%.*?%%/m) do\n  ""\nend'],
  ["Jekyll", 'html.gsub!("Jo Doe", "")'],
  ["Jekyll", "html.gsub!(/\\bPIN-\\d+/, '')"],
  ["Jekyll", 'html.slice!("Jo Doe")'],
  ["Jekyll", 'html = html.split("%%").take(1).join'],
  ["Jekyll", 'html, rest = html.split("<!-- secret -->")'],
  ["Hexo", 'data.content = data.content.replaceAll("Jo Doe", "");'],
  ["Hexo", "data.content = data.content.replace(/%%[^%]*%%/g, ``);"],
  ["Hexo", 'data.content = data.content.replace(new RegExp("%%[\\\\s\\\\S]*?%%", "g"), "");'],
  ["a Hexo theme", 'data.content = data.content.replace(/%%.*?%%/g, "");'],
  ["Pelican", 'for one in soup.find_all("div", class_="private"):\n    one.extract()'],
  ["a transform", 'const all = page.querySelectorAll(".private"); all.forEach((one) => one.remove());'],
  ["a transform", 'return html.split("%%")[0];'],
  ["a preprocessor", 'text.replace(/%%.*?%%/g, "")'],
])("under %s, `%s` holds back a post with notes", (site, code) => {
  expect(isHeldBack(sites[site](code), withNotes)).toBe(true);
});

test("a plugin of Eleventy's own hides nothing, also where it is required in place", () => {
  expect(isHeldBack(eleventyWith('c.addPlugin(require("@11ty/eleventy-plugin-rss"))'), usual, "skip: true")).toBe(
    false,
  );
});

test.each([
  [3, false],
  [300, true],
])("whether an imported script with %i functions counts as a package is %s", (count, isPackage) => {
  const files = { "own.js": `module.exports = () => {};${"later(() => 1);".repeat(count)}` };
  expect(isHeldBack(eleventyWith('c.addPlugin(require("./own.js"))', files), usual, "wip: true")).toBe(isPackage);
});
