// This is kept apart from `openBlog`, so that the package's types name nothing of Node's or of other packages.

import type { Blog, BlogOptions } from "./blog.js";
import { openBlog } from "./open-blog.js";

export async function createBlog({ dir, config, dev, follow, log }: BlogOptions = {}): Promise<Blog> {
  return (await openBlog({ dir, config, dev, follow, log })).blog;
}
