import { expect, test } from "vitest";
import { serveFolder } from "../../support/folder.js";

const post = (meta, body = "Words.") => `---\n${meta}\n---\n${body}\n`;
const articleAt = async (blog, path) => {
  const { article, page } = await blog.json(path);
  return article ?? page;
};

test("a Jekyll site is served at its own URLs, and only what Jekyll publishes", async () => {
  const blog = await serveFolder({
    "_config.yml": `title: Pots
author: {name: The Potter}
timezone: Asia/Tokyo
api_key: hush-hush
paginate: 2
exclude: [notes, "*.bak"]
include: [_pages]
collections: {recipes: {output: true}, staff: {}}
jekyll-archives: {enabled: [tags, year], permalinks: {tag: /topics/:name/}}
defaults:
  - {scope: {path: _posts/old}, values: {published: false}}`,
    Gemfile: 'gem "jekyll"',
    "_posts/2020-01-02-tea.md": post("title: Tea\ncategory: food\ntags: tea cake\nredirect_from: old/tea/"),
    "_posts/2020-01-03-late-night.md": post("date: 2020-01-03 20:00:00"),
    "_posts/2020-01-05-html.html": post("title: Html", "<div>\n\n    <p>*One*</p>\n\n    <p>Two</p>\n</div>"),
    "travel/_posts/2020-01-06-Kyoto.markdown": post("title: Kyoto"),
    "_posts/old/2019-01-01-gone.md": post("title: Gone"),
    "_posts/undated.md": post("title: Undated"),
    "_drafts/idea.md": post("title: Idea"),
    "about.md": post("title: About"),
    "_pages/shop.md": post("title: Shop\npermalink: /shop/"),
    "_recipes/scones.md": post("title: Scones"),
    "_recipes/scones.png": "picture",
    "_staff/cook.md": post("title: Cook"),
    "notes/plan.md": post("title: Plan"),
    "assets/list.bak": "old",
    "assets/main.scss": "---\n---\nbody { color: red }",
    "demo.html": "<p>As it is</p>",
    "README.md": "# Read me",
    "all.html": post("title: All", "{% for post in site.posts %}{{ post.title }}{% endfor %}"),
    "blog/atom.xml": post("layout: null", "<feed>{{ site.title }}</feed>"),
  });
  expect(await blog.titles()).toEqual(["Kyoto", "Html", "Late Night", "Tea"]);
  const tea = await articleAt(blog, "/food/2020/01/02/tea.html");
  expect(tea.tags.map(({ name }) => name)).toEqual(["tea", "cake", "food"]);
  expect(tea.author).toBe("The Potter");
  const served = ["/2020/01/04/late-night.html", "/travel/2020/01/06/Kyoto.html", "/about.html", "/shop/"];
  for (const path of [...served, "/recipes/scones.html", "/recipes/scones.png", "/demo.html"])
    expect([path, await blog.status(path)]).toEqual([path, 200]);
  const withheld = ["/2019/01/01/gone.html", "/staff/cook.html", "/notes/plan.html", "/assets/list.bak"];
  for (const path of [...withheld, "/assets/main.scss", "/_config.yml", "/Gemfile", "/README.md", "/README.html"])
    expect([path, await blog.status(path)]).toEqual([path, 404]);
  expect(blog.logged.join("\n")).toContain("_posts/undated.md:1: not published");
  expect(JSON.stringify(await blog.json("/"))).not.toContain("hush-hush");

  expect((await articleAt(blog, "/2020/01/05/html.html")).html).toMatch(/<p>\*One\*<\/p>\s*<p>Two<\/p>/);
  const { summary } = (await blog.json("/")).articles[1];
  expect([summary.includes("One"), summary.includes("Two")]).toEqual([true, false]);

  expect(await blog.location("/old/tea/")).toBe("/food/2020/01/02/tea.html");
  expect(await blog.location("/topics/cake/")).toBe("/tag/cake");
  expect(await blog.location("/all.html")).toBe("/archives");
  expect(await blog.location("/2020/")).toBe("/archives/2020");
  expect(await blog.location("/page2/")).toBe("/page/2");
  expect(await blog.location("/blog/atom.xml")).toMatch(/atom/);
});

test("GitHub Pages needs only _posts, and makes pages of plain markdown", async () => {
  const blog = await serveFolder({
    "_posts/2020-01-02-tea.md": "Words.",
    "guide.md": "# The guide\n\nWords.",
    "kit/README.md": "# The kit\n\nWords.",
    "LICENSE.md": "# Licence",
  });
  expect((await articleAt(blog, "/2020/01/02/tea.html")).title).toBe("Tea");
  expect((await articleAt(blog, "/guide.html")).title).toBe("The guide");
  expect((await articleAt(blog, "/kit/")).title).toBe("The kit");
  expect(await blog.status("/LICENSE.html")).toBe(404);
});

test("links made for the old base path lead into the site, and tabs are its menu", async () => {
  const blog = await serveFolder({
    "_config.yml": "baseurl: /pots/\npermalink: /:title/\ncollections: {tabs: {output: true, permalink: /:title/}}",
    "_posts/2020-01-02-tea.md": post(
      "title: Tea",
      "![]({{ site.baseurl }}a.png) ![]({{ site.baseurl }}/a.png) ![](/pots/a.png)",
    ),
    "_tabs/about.md": post("order: 2"),
    "_tabs/shop.md": post("order: 1"),
    "_tabs/soon.md": post("order: 3\ndate: 2999-01-01"),
    "a.png": "picture",
  });
  expect((await articleAt(blog, "/tea/")).html.match(/src="\/a.png"/g)).toHaveLength(3);
  const home = await blog.text("/");
  expect(home).toMatch(/>Shop<.*>About</s);
  expect(home).not.toContain("Soon");
});

test("a broken config is an error with its line", async () => {
  await expect(serveFolder({ "_config.yml": "title: Pots\nexclude: [a\nb: c: d" })).rejects.toThrow(/_config.yml:\d: /);
});

const liquidBlog = (bodies, more = {}) =>
  serveFolder({
    "_config.yml": "permalink: /:title/\nurl: https://pots.example\nshop: The Pot Shop",
    "_posts/2020-01-05-tea.md": post("title: Tea", "Hot{% comment %}zebra{% endcomment %}.\n\nMore."),
    "_posts/2020-01-06-secret.md": post("title: Secret\npublished: false", "Walrus"),
    "a.png": "picture",
    ...Object.fromEntries(
      Object.entries(bodies).map(([name, body]) => [
        `_posts/2020-01-01-${name}.md`,
        body.startsWith("---") ? body : post(`title: ${name}`, body),
      ]),
    ),
    ...more,
  });
const htmlOf = async (blog, name) => (await articleAt(blog, `/${name}/`)).html;

test("Liquid, includes and the themes' conventions become markdown", async () => {
  const blog = await liquidBlog(
    {
      code: "{% highlight sh %}\n# brew\n{% endhighlight %}\n\n{% raw %}`{{ x }}`{% endraw %}",
      links: "[x]({% post_url 2020-01-05-tea %}) ![p]({{ site.baseurl }}/a.png) [y]({{ site.url }}{% link a.png %})",
      data: "{% for pot in site.data.pots %}{{ pot.name | upcase }};{% endfor %} {{ site.data.more.size.cups }} {{ site.shop }}",
      list: "{% for post in site.posts limit: 1 %}[{{ post.title }}]({{ post.url }}) {{ post.excerpt }}{% endfor %}",
      card: '- Item\n  {% include card.html text="Warm" n=page.title %}\n  After *this*\n\n{% include_relative part.txt %}',
      embeds: '{% include embed/youtube.html id="x1" %}\n{% include youtubePlayer.html id="x2" %}\n{% gist a/b12345 %}',
      script: '{% include widget.html url="https://maps.example/a" title="The map" %}',
      themed: '{% include badge.html text="new" %}',
      prompt: post(
        "media_subpath: /pics",
        "> Mind the steam\n{: .prompt-warning }\n\n![p](b.png){: w='40' lqip='a\nb' }",
      ),
      blocks:
        '<ul>\n{% for n in (1..2) %}\n\n    <li>{{ n }}</li>\n{% endfor %}\n</ul>\n*Then*\n\n<a href="/tea/">\n![p](/a.png)\n</a>',
      plain: post("render_with_liquid: false", "`{{ page.title }}`"),
      excerpt: post("excerpt_separator: <!--cut-->", "One\n\nTwo\n\n<!--cut-->\n\nThree"),
    },
    {
      "_data/pots.csv": 'name,note\nkyusu,"small, clay"\ntetsubin,iron\n',
      "_data/more/size.yml": "cups: 4",
      "_includes/card.html": "<div>\n\n    <b>{{ include.text }} {{ include.n }}</b>\n\n</div>\n",
      "_includes/youtubePlayer.html": '<iframe src="https://www.youtube.com/embed/{{ include.id }}"></iframe>',
      "_includes/widget.html": '<div></div><script src="{{ include.url }}"></script>',
      "_includes/badge.html": "from the repository",
      "_posts/part.txt": "Beside {{ page.title }}",
      "themes/default/templates/shortcodes/badge.liquid": "<mark>{{ args.text }}</mark>",
      "pics/b.png": "picture",
    },
  );
  const code = await htmlOf(blog, "code");
  expect(code).toMatch(/<pre.*# brew.*<code>\{\{ x \}\}<\/code>/s);
  expect(code).not.toContain("<h");
  expect(await htmlOf(blog, "links")).toMatch(/href="\/tea\/".*src="\/a.png".*href="\/a.png"/);
  expect(await htmlOf(blog, "data")).toContain("KYUSU;TETSUBIN; 4 The Pot Shop");
  expect(await htmlOf(blog, "list")).toMatch(/href="\/tea\/">Tea<\/a> .*Hot\.<\/p>/s);
  expect(await htmlOf(blog, "card")).toMatch(/<li>.*<b>Warm card<\/b>.*After <em>this<\/em>.*<\/li>.*Beside card/s);
  expect(await htmlOf(blog, "embeds")).toMatch(
    /nocookie.com\/embed\/x1.*nocookie.com\/embed\/x2.*gist.github.com\/a\/b12345/s,
  );
  expect(await htmlOf(blog, "script")).toContain('<a href="https://maps.example/a">The map</a>');
  expect(await htmlOf(blog, "themed")).toContain("<mark>new</mark>");
  expect(await htmlOf(blog, "prompt")).toMatch(/class="[^"]*warning.*Mind the steam.*src="\/pics\/b.png"/s);
  expect(await htmlOf(blog, "prompt")).toContain('width="40"');
  expect(await htmlOf(blog, "blocks")).toMatch(/<li>1<\/li>\s*<li>2<\/li>.*<em>Then<\/em>.*<a href="\/tea\/">\s*<img/s);
  expect(await htmlOf(blog, "plain")).toContain("{{ page.title }}");
  const { summary } = await articleAt(blog, "/excerpt/");
  expect([summary.includes("Two"), summary.includes("Three")]).toEqual([true, false]);
});

test("Liquid reaches no comment, draft, config or code, and a fault costs only its tag", async () => {
  const blog = await liquidBlog(
    {
      notes:
        "A {% comment %}zebra{% endcomment %}{::comment}zebra{:/comment} B\n\n{::comment}\nzebra\n{:/}\n\n`{::comment}`",
      reach: `{% for post in site.posts %}{{ post.title }}{% endfor %} {{ site | jsonify | size | at_most: 1 }}
[s]({% post_url 2020-01-06-secret %}) {% include_relative 2020-01-06-secret.md %} {% include ../_drafts/idea.md %}
{% include ../_config.yml %} {% include ../../outside.txt %} ({{ page.constructor.name }}{{ site.posts.__proto__.map }})`,
      faults:
        "One {% if %}x{% endif %}\nTwo {% endfor %}\nThree {% include loop.html %}\nFour {% for i in (1..999999999) %}.{% endfor %} End",
    },
    { "_drafts/idea.md": post("title: Idea", "Walrus"), "_includes/loop.html": "{% include loop.html %}" },
  );
  for (const path of ["/", "/notes/", "/tea/", "/feed.xml"]) {
    expect(await blog.text(path)).not.toContain("zebra");
    if (!path.endsWith(".xml")) expect(JSON.stringify(await blog.json(path))).not.toContain("zebra");
  }
  expect(await blog.search("zebra")).toEqual([]);
  expect(await htmlOf(blog, "notes")).toContain("<code>{::comment}</code>");
  const reach = await htmlOf(blog, "reach");
  expect(reach).not.toMatch(/Secret|Walrus|href|Pot Shop/);
  expect(reach).toMatch(/Tea.*\(\)/s);
  expect(await htmlOf(blog, "faults")).toMatch(/^<p>One\s+Two\s+Three\s+Four\s+End<\/p>/);
});

test("a title may hold quotes, and an unreadable date gives way to the one in the name", async () => {
  const blog = await serveFolder({
    "_posts/2020-01-02-pot.md": '---\ndate: soon\n---\n![Pot](https://img.example/pot.png "The "big" pot")',
  });
  expect((await blog.json("/2020/01/02/pot.html")).article.html).toMatch(/<img.*<figcaption>The &quot;big&quot; pot</);
});
