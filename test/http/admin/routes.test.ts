import request from "supertest";
import { expect, onTestFinished, test, vi } from "vitest";
import { withAdminRoutes } from "../../support/admin-routes.js";
import { logIn, serve, serveWithToken, token } from "../../support/blog.js";
import { newRepo, png, post } from "../../support/repo.js";

const file = "articles/a.md";
const files = {
  [file]: post({ draft: true }, "A zebra. ![](a/cat.png) [[other]]"),
  "articles/a/cat.png": png(1, 1),
  "articles/other.md": post({ draft: true }),
};

const call = (blog, route) => request(blog.url)[route.split(" ")[0].toLowerCase()](route.split(" ")[1]).query({ file });

test("without a login every admin route is closed, but for the login itself", async () => {
  const { blog, routes } = await withAdminRoutes(files);
  const head = blog.repo.head();
  const { cookie } = await logIn(blog.url);
  const open = [];
  for (const route of routes) {
    for (const headers of [{}, { cookie: cookie.replace("=ey", "=ez") }, { authorization: `Bearer ${token}` }]) {
      const answer = await call(blog, route)
        .set(headers)
        .send(route.startsWith("POST") ? { file, base: null, text: "x", title: "x" } : undefined);
      const isClosed =
        answer.status === 401 ||
        answer.headers.location?.startsWith("/admin/login") ||
        (/\/(shared|invitation|login)\//.test(route) && answer.status === 404);
      if (!isClosed) open.push(route.split(" ")[1]);
      expect([answer.text?.includes("zebra") ?? false, answer.headers["cache-control"]]).toEqual([false, "no-store"]);
    }
  }
  expect([...new Set(open)].sort()).toEqual(["/admin/admin.css", "/admin/login"]);
  expect(routes.length).toBeGreaterThan(20);
  expect(blog.repo.head()).toBe(head);
});

test("every write is refused from another site, or without the page's token", async () => {
  const { blog, routes } = await withAdminRoutes(files);
  const { cookie, send } = await logIn(blog.url);
  for (const route of routes.filter((route) => route.startsWith("POST"))) {
    const path = route.slice("POST /admin/".length);
    for (const from of [{ origin: "https://other.example" }, { origin: "null" }, { "sec-fetch-site": "same-site" }])
      await send(path).set(from).expect(403);
    if (!/^(login|invitation)/.test(path)) await call(blog, route).set({ cookie }).expect(403);
  }
  expect((await send("api/preview").set({ origin: blog.url }).send({ file, text: "x" })).status).toBe(200);
});

test("a login survives a restart, and ends for good with logout, with time or when the token changes", async () => {
  const first = await serveWithToken(newRepo(files));
  await request(first.url)
    .post("/admin/login")
    .type("form")
    .send({ token: "wrong" })
    .expect("WWW-Authenticate", /^Cookie /)
    .expect(401, /That is not the token/);
  await request(first.url)
    .post("/admin/login")
    .type("form")
    .send({ token, next: "//other.example" })
    .expect("Location", "/admin");
  const { cookie, setCookie } = await logIn(first.url);
  expect(setCookie).toMatch(/Max-Age=604800; Path=\/admin; HttpOnly; SameSite=Strict$/);
  const statusAt = async (blog) => (await blog.get("/admin").set({ cookie })).status;

  const restarted = await serve(first.repo);
  expect(await statusAt(restarted)).toBe(200);
  const other = await logIn(first.url);
  await other.send("logout").expect(303);
  for (const blog of [first, await serve(first.repo)])
    await blog.get("/admin").set({ cookie: other.cookie }).expect(303);
  vi.stubEnv("DONABE_TOKEN", `${token}-changed`);
  expect(await statusAt(await serve(first.repo))).toBe(303);
  vi.setSystemTime(Date.now() + 8 * 86_400_000);
  onTestFinished(() => vi.useRealTimers());
  expect(await statusAt(restarted)).toBe(303);
});

test("the editor's pages allow no inline or foreign script, and cannot be framed", async () => {
  const { get } = await logIn((await serveWithToken(newRepo(files))).url);
  for (const path of ["", `/edit?file=${file}`, "/login"]) {
    expect((await get(path)).headers["content-security-policy"]).toMatch(
      /^default-src 'none'; script-src 'self';.*frame-ancestors 'none'$/,
    );
  }
});

test("bodies are bounded and typed, each with a message", async () => {
  const { send, api } = await logIn((await serveWithToken(newRepo(files))).url);
  const answers = [
    [await api("save", { file, base: "", text: "x".repeat(4_200_000) }), 413, /limited to 4 MiB/],
    [
      await send("api/image").query({ file }).type("image/png").set("Content-Length", "30000000"),
      413,
      /limit of 20 MiB/,
    ],
    [await send("api/save").type("json").send("{"), 400, /malformed/],
    [await api("save", { file, text: 1 }), 400, /no usable base/],
    [await send("api/save").type("text").send("x"), 415, /Content-Type/],
    [await send("api/save").type("form").send({ file }), 415, /Content-Type/],
    [await send("api/image").query({ file }).send({}), 415, /Content-Type/],
  ];
  for (const [{ body }, status, message] of answers)
    expect(body.error).toEqual({ status, message: expect.stringMatching(message) });
});

test("a signed link shows one draft and its images, until it expires", async () => {
  const blog = await serveWithToken(newRepo(files));
  const { api, cookie } = await logIn(blog.url);
  const { url } = (await api("share", { file, hours: 1 })).body;
  const page = await blog
    .get(url)
    .expect(200)
    .expect("Cache-Control", "no-store")
    .expect("Referrer-Policy", "no-referrer");
  expect(page.text).toMatch(/noindex.*A zebra.*\[\[other\]\]/s);
  const image = /<img src="([^"]+)"/.exec(page.text)[1];
  await blog.get(image).expect(200).expect("Content-Type", "image/png");

  for (const path of [`${url}x`, `/admin/shared/${cookie.split("=")[1]}`, "/article/a", "/article/a/cat.png"])
    expect(await blog.status(path)).toBe(404);
  await blog
    .get("/admin")
    .set({ cookie: `donabe=${url.split("/").at(-1)}` })
    .expect(303);
  vi.setSystemTime(Date.now() + 3_700_000);
  onTestFinished(() => vi.useRealTimers());
  for (const path of [url, image]) expect(await blog.status(path)).toBe(404);
});
