import { subscribe, unsubscribe } from "node:diagnostics_channel";
import { serveWithToken } from "./blog.js";
import { newRepo } from "./repo.js";

/** Serves a blog, and gives every route under /admin as Fastify was told of it. */
export async function withAdminRoutes(files) {
  const routes = [];
  const collect = ({ fastify }) =>
    fastify.addHook("onRoute", ({ method, url }) => url.startsWith("/admin") && routes.push(`${method} ${url}`));
  subscribe("fastify.initialization", collect);
  const blog = await serveWithToken(newRepo(files));
  await blog.get("/healthz");
  unsubscribe("fastify.initialization", collect);
  return { blog, routes };
}
