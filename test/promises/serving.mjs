// Serves a blog from an installation of donabe, and talks to it as a reader or a script would.
import { createRequire } from "node:module";
import { join } from "node:path";

/** The blog's own token. The recorded cookies and links are signed with it. */
export const token = "the-token-of-the-recorded-blog";

/** Calls `use` with the server's origin, and closes the server when that is done. */
export async function withServer(install, dir, use) {
  // Vitest would take over an `import`, and spend longer on transforming the build than on the test.
  const { createBlog } = createRequire(import.meta.url)(join(install, "dist/index.js"));
  const log = { info() {}, warn() {}, error: console.error };
  process.env.DONABE_TOKEN = token;
  const blog = await createBlog({ dir, log }).finally(() => delete process.env.DONABE_TOKEN);
  try {
    return await use(`http://127.0.0.1:${(await blog.listen(0, "127.0.0.1")).port}`);
  } finally {
    await blog.close();
  }
}

/** An address without its origin, since a blog's own links name a host that does not exist. */
export const pathOf = (address) => address.replace(/^https?:\/\/[^/]+/, "");

/** Redirects are not followed. */
export async function request(origin, address, options = {}) {
  const response = await fetch(origin + pathOf(address), { redirect: "manual", ...options });
  const { status, headers } = response;
  const bytes = Buffer.from(await response.arrayBuffer());
  const type = headers.get("content-type")?.split(";")[0] ?? "";
  const text = bytes.toString();
  const json = type.includes("json") ? JSON.parse(text) : undefined;
  const cookie = headers.get("set-cookie")?.split(";")[0];
  return { status, type, location: headers.get("location") ?? undefined, cookie, bytes, text, json };
}

/** The editor's routes, as used with one login. */
export function editorAs(origin, { cookie = "", csrf = "" } = {}) {
  const send = (path, method, body, headers) =>
    request(origin, `/blog/admin${path}`, { method, body, headers: { cookie, "x-csrf-token": csrf, ...headers } });
  return {
    login: { cookie, csrf },
    get: (path) => send(path, "GET"),
    form: (path, fields = {}) => send(path, "POST", new URLSearchParams(fields)),
    api: (name, body) => send(`/api/${name}`, "POST", JSON.stringify(body), { "content-type": "application/json" }),
    upload: (query, bytes) =>
      send(`/api/image?${new URLSearchParams(query)}`, "POST", bytes, { "content-type": "image/png" }),
  };
}

/** `answer` is that of the login itself. */
export async function logIn(origin, fields) {
  const options = { method: "POST", body: new URLSearchParams(fields), headers: { accept: "application/json" } };
  const answer = await request(origin, "/blog/admin/login", options);
  return { ...editorAs(origin, { cookie: answer.cookie, csrf: answer.json?.csrf }), answer };
}
