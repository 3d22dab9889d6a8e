/// <reference types="node" preserve="true" />

export type { Log } from "./base/log.js";
export type { Problem } from "./content/problem.js";
export { type Blog, type BlogOptions, createBlog } from "./http/blog.js";
export type { FollowOptions } from "./publish/follower.js";
export type { Article, List, Model, Pagination, Single, Summary } from "./views/models.js";
