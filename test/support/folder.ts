import { serve } from "./blog.js";
import { Repo } from "./repo.js";

/** Serves files that are in no repository, which is quicker where history plays no part. */
export const serveFolder = (files, options) => serve(new Repo().write(files), options);
