import { once } from "node:events";
import { createServer } from "node:http";
import { expect, onTestFinished, test, vi } from "vitest";
import { serveFiles } from "../support/blog.js";

const readme =
  "# The tool\n\n[Guide](guide.md) [Top](/LICENSE) ![](shot.png) [Here](#use)\n\n<script>alert(1)</script>";

/** A blog whose GitHub is a local server that answers as the contents API is documented to. */
async function blogWithGitHub() {
  const github = { requests: [], headers: {}, answer: undefined, path: "docs/README.md" };
  const server = createServer((request, response) => {
    github.requests.push({ url: request.url, ...request.headers });
    if (github.answer) return github.answer(response);
    if (request.headers["if-none-match"] === '"v1"') return response.writeHead(304).end();
    const file = {
      ...{
        type: "file",
        encoding: "base64",
        path: github.path,
        content: Buffer.from(readme).toString("base64").replace(/.{60}/g, "$&\n"),
      },
      html_url: "https://github.com/someone/tool/blob/main/docs/README.md",
      download_url: "https://raw.githubusercontent.com/someone/tool/main/docs/README.md?token=private",
    };
    response.writeHead(200, { etag: '"v1"', ...github.headers }).end(JSON.stringify(file));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const settings = `user: someone\n  ext: markdown\n  projects: [tool, "other:docs/intro"]\n  api: http://127.0.0.1:${server.address().port}`;
  return { github, blog: await serveFiles({ "config.yml": `html: allow\ngithub:\n  ${settings}` }) };
}

test("a project's README is fetched on first request, sanitised, and linked to its repository", async () => {
  vi.stubEnv("GITHUB_TOKEN", "github-token");
  const { github, blog } = await blogWithGitHub();
  expect(await blog.status("/unlisted-project")).toBe(404);
  expect(github.requests).toEqual([]);

  const { title, project } = await blog.json("/tool");
  expect(title).toBe("The tool");
  expect(project.html.match(/(?<=(href|src)=")[^"]+/g)).toEqual([
    "https://github.com/someone/tool/blob/main/docs/guide.md",
    "https://github.com/someone/tool/blob/main/LICENSE",
    "https://raw.githubusercontent.com/someone/tool/main/docs/shot.png",
    "#use",
  ]);
  expect(project.html).not.toContain("script");
  expect(await blog.text("/other")).toContain("<h1>The tool</h1>");
  expect(github.requests).toMatchObject([
    {
      url: "/repos/someone/tool/readme",
      authorization: "Bearer github-token",
      accept: "application/vnd.github+json",
      "user-agent": "donabe",
    },
    { url: "/repos/someone/other/contents/docs/intro.markdown" },
  ]);
});

test("a copy is kept for as long as GitHub allows", async () => {
  const { github, blog } = await blogWithGitHub();
  github.headers = { "cache-control": "public, max-age=600" };
  await Promise.all([blog.get("/tool"), blog.get("/tool")]);
  await blog.get("/tool.json").expect(200);
  expect(github.requests).toHaveLength(1);
});

test("a stale copy is revalidated by ETag, and served through a rate limit without asking again", async () => {
  const { github, blog } = await blogWithGitHub();
  await blog.get("/tool");
  expect(await blog.text("/tool")).toContain("The tool");
  expect(github.requests[1]["if-none-match"]).toBe('"v1"');

  const reset = String(Math.round(Date.now() / 1000) + 600);
  github.answer = (response) =>
    response.writeHead(403, { "x-ratelimit-remaining": "0", "x-ratelimit-reset": reset }).end();
  for (let i = 0; i < 3; i++) expect(await blog.text("/tool")).toContain("The tool");
  expect(await blog.status("/other")).toBe(502);
  expect(github.requests).toHaveLength(3);
});

test("a project that GitHub does not know holds up no other", async () => {
  const { github, blog } = await blogWithGitHub();
  github.answer = (response) => response.writeHead(404).end();
  expect(await blog.status("/tool")).toBe(502);
  github.answer = undefined;
  expect([await blog.status("/tool"), await blog.status("/other")]).toEqual([502, 200]);
});

test("a README that is not markdown is shown as it was typed", async () => {
  const { github, blog } = await blogWithGitHub();
  github.path = "README.rst";
  expect((await blog.json("/tool")).project.html).toMatch(/^<pre><code># The tool\n\n\[Guide\]/);
});

test.each([
  ["fails", (response) => response.writeHead(500).end()],
  ["sends nonsense", (response) => response.end("{}")],
  ["never answers", () => {}],
])("if GitHub %s and there is no copy, the answer is a clear 502", async (_how, answer) => {
  const { github, blog } = await blogWithGitHub();
  github.answer = answer;
  expect(await blog.json("/tool")).toEqual({
    error: { status: 502, message: expect.stringContaining("could not be fetched from GitHub") },
  });
});

/** Gives a function that lets time pass for the copies. */
function passingTime() {
  const now = performance.now.bind(performance);
  let passed = 0;
  const spy = vi.spyOn(performance, "now").mockImplementation(() => now() + passed);
  onTestFinished(() => spy.mockRestore());
  return (minutes) => {
    passed += minutes * 60_000;
  };
}

test.each([404, 403, 410, 451])(
  "a page that GitHub refuses with %i ends, until GitHub gives it again",
  async (status) => {
    const { github, blog } = await blogWithGitHub();
    const pass = passingTime();
    await blog.get("/tool").expect(200);
    github.answer = (response) => response.writeHead(status, { "x-ratelimit-remaining": "59" }).end('{"message":"No"}');
    expect(await blog.json("/tool")).toEqual({
      error: { status: 502, message: expect.stringContaining("private or deleted") },
    });
    github.answer = undefined;
    expect([await blog.status("/tool.json"), await blog.status("/other")]).toEqual([502, 200]);
    pass(6);
    expect(await blog.text("/tool")).toContain("The tool");
  },
);

test.each([
  ["fails", (response) => response.writeHead(503).end()],
  ["names a limit only in its message", (response) => response.writeHead(403).end("A secondary rate limit")],
])("while GitHub %s, the last copy is served for a day", async (_how, answer) => {
  const { github, blog } = await blogWithGitHub();
  const pass = passingTime();
  await blog.get("/tool").expect(200);
  github.answer = answer;
  const statuses = [];
  for (const hours of [48, 23, 2]) {
    pass(hours * 60);
    statuses.push(await blog.status("/tool"));
  }
  expect(statuses).toEqual([200, 200, 502]);
});

test("a token that has expired gets one warning, and public pages do without it", async () => {
  vi.stubEnv("GITHUB_TOKEN", "expired");
  const { github, blog } = await blogWithGitHub();
  github.answer = (response) => {
    github.answer = undefined;
    response.writeHead(401).end();
  };
  expect([await blog.status("/tool"), await blog.status("/other")]).toEqual([200, 200]);
  expect(github.requests.map(({ authorization }) => authorization)).toEqual(["Bearer expired", undefined, undefined]);
  expect(blog.logged.filter((line) => line.includes("GITHUB_TOKEN"))).toHaveLength(1);
});
