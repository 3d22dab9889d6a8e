export type { Log } from "./base/log.js";
export type { Problem } from "./content/problem.js";
export { type Blog, type BlogOptions, createBlog } from "./http/blog.js";
export type { FollowOptions } from "./publish/follow-options.js";
export type * from "./views/models.js";
