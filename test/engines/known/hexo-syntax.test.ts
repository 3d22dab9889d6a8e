import fc from "fast-check";
import { DateTime } from "luxon";
import { expect, test } from "vitest";
import { hexo } from "../../../server/engines/known/hexo/hexo.js";
import { readInMemory } from "../../support/engine-in-memory.js";

const read = (config = "") =>
  readInMemory(hexo, { "_config.yml": config, "source/_posts/a.md": "" }, "source/_posts/a.md");

test("a Jekyll blog with its posts in source/ is not taken for Hexo's", () => {
  expect(read("title: A").isRecognised).toBe(true);
  expect(read("source: source").isRecognised).toBe(false);
});

test("the theme's menu is read in each of its forms", () => {
  const menuOf = (yaml) => read(`theme_config: ${yaml}`).settings.menu.value;
  const menu = [{ title: "About", url: "/about/" }];
  expect(menuOf("{menu: {about: /about/ || fa fa-user}}")).toEqual(menu);
  expect(menuOf("{menu: {About: {url: /about/, icon: user}}}")).toEqual(menu);
  expect(menuOf("{navbar: {menu: [{key: more, submenu: [{key: about, link: /about/}]}]}}")).toEqual(menu);
});

test("a new post is named by new_post_name", () => {
  const request = { title: "Big Pot!", folder: "", isDraft: true, now: DateTime.utc(2020, 1, 2, 3, 4, 5) };
  expect(read("new_post_name: :year/:month-:title.md").newPost(request)).toEqual({
    file: "source/_posts/2020/01-Big-Pot.md",
    text: "---\ntitle: Big Pot!\ndate: 2020-01-02 03:04:05\npublished: false\n---\n\n",
  });
});

test.each([
  ["{% note warning no-icon Mind the lid %}x{% endnote %}", "> [!warning] Mind the lid\n>\n> x"],
  ["{% note red 'fas fa-fan' flat %}x{% endnote %}", "> [!caution] \n>\n> x"],
  ["{% folding blue, The sums %}x{% endfolding %}", "<summary>The sums</summary>"],
  ["{% fold info @The sums %}x{% endfold %}", "<summary>The sums</summary>"],
  ["{% hideToggle Look,red %}x{% endhideToggle %}", "<summary>Look</summary>"],
  ["{% timeline Tea %}\n<!-- timeline 1610 -->\nx\n<!-- endtimeline -->\n{% endtimeline %}", /Tea.*1610.*x/s],
  ["{% flink %}\n- class_name: Pals\n  link_list: [{name: A, link: /a}]\n{% endflink %}", "- [A](</a>)"],
  ["{% lg %}\nA | /a | Good\n% B | /b\n{% endlg %}", /^\s*- \[A\]\(<\/a>\): Good\s*$/],
  ["{% link Good tea https://example.com true %}", "[Good tea](<https://example.com>)"],
  ["{% link 'Good tea', 'https://example.com', '/a.png' %}", "[Good tea](<https://example.com>)"],
  [`{% img wide /a.png 20 '"A title" "A pot"' %}`, '<img src="/a.png" alt="A pot" title="A title" width="20">'],
  ["{% label Hot tea red %}", "<mark>Hot tea</mark>"],
  ["{% mermaid graph TD %}\nA --> B\n{% endmermaid %}", "```mermaid\ngraph TD\nA --> B\n```"],
  ["{% tabs a %}<!-- tab {% label info@New %} -->x<!-- endtab -->{% endtabs %}", "<summary>New</summary>"],
  ["{% youtube abc %}", "youtube-nocookie.com/embed/abc"],
  ["```js brew.js\n{# x #}\n```", '```js title="brew.js"\n{# x #}\n```'],
  ["$\\frac{{a}}{b}$ {#id}", "$\\frac{{a}}{b}$ {#id}"],
  ["a{% if x %}{% if y %}b{% endif %}c{% endif %}d", /^ad$/],
  ["a{% asyncEach x in y %}b{% endeach %}c{% for x in y %}d", /^ac$/],
  ["{% iframe /a.html %}b", /a\.html.*b/s],
])("%j gives %j", (text, result) => {
  expect(read().rewrite(text)).toMatch(result);
});

test("a slip costs only its own tag, and is a warning with its line", () => {
  const blog = read();
  expect(blog.rewrite("a\n{% note\n{% label @b %}\n{{ nothing }}")).toBe("a\n{% note\n<mark>b</mark>\n");
  expect(blog.warnings.map(({ line }) => line)).toEqual([2, 4]);
});

test("any text gives a text, and one without syntax stays as it is", () => {
  const names = "note raw code tabs if img link flink fold post_link include_code btn image x".split(" ");
  const tags = names.flatMap((name) => [`{% ${name} `, `{% ${name} %}`, `{% end${name} %}`]);
  const marks = "{% %} {{ }} {# #} <!-- --> ` ``` ' \" , @ : > a /a.png ![]( )".split(" ");
  const piece = fc.constantFrom(...tags, ...marks, " ", "\n", " %}", "<!-- tab -->", "<!-- endtab -->");
  const { rewrite } = read();
  const property = fc.property(fc.array(piece, { maxLength: 30 }), (pieces) => {
    const text = pieces.join("");
    expect(rewrite(text)).toEqual(/\{|```/.test(text) ? expect.any(String) : text);
  });
  fc.assert(property, { numRuns: Number(process.env.RUNS ?? 100) });
});
