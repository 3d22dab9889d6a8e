import { readFileSync } from "node:fs";
import * as z from "zod";
import { packagePath } from "../../base/package-path.js";
import type { Site } from "../../site/site.js";
import { articleQuery } from "./article-query.js";

const readJson = (file: string) => JSON.parse(readFileSync(packagePath(file), "utf8"));

const answer = (schema: string, description: string): object => ({
  description,
  content: { "application/json": { schema: { $ref: `#/components/schemas/${schema}` } } },
});

const text = { type: "string" };

/** Each view's route, the model that it answers with, and the words of its query. */
const views: readonly (readonly [operation: string, path: string, schema: string, query?: string])[] = [
  ["getHome", "/index.json", "IndexModel"],
  ["getArticle", "/article/{name}.json", "Single"],
  ["getCategories", "/categories.json", "CategoriesModel"],
  ["getCategory", "/category/{path}.json", "CategoryModel"],
  ["getTags", "/tags.json", "TagsModel"],
  ["getTag", "/tag/{name}.json", "TagModel"],
  ["getAuthor", "/author/{name}.json", "AuthorModel"],
  ["getSeries", "/series/{name}.json", "SeriesModel"],
  ["getArchives", "/archives.json", "ArchivesModel"],
  ["search", "/search.json", "SearchModel", "q in page"],
  ["getRevision", "/{sha}/{name}.json", "RevisionModel"],
  ["getDiff", "/diff/{sha}/{name}.json", "DiffModel"],
  ["getChanges", "/changes.json", "ChangesModel"],
  ["getSubscriptions", "/subscribe.json", "SubscribeModel"],
  ["getModel", "/{path}.json", "Model"],
];

function viewPath([operationId, path, schema, query]: (typeof views)[number]): [string, object] {
  const parameters = [
    ...(path.match(/(?<=\{)\w+/g) ?? []).map((name) => ({ name, in: "path", required: true, schema: text })),
    ...(query?.split(" ") ?? []).map((name) => ({ name, in: "query", schema: text })),
  ];
  const responses = { 200: answer(schema, "The page's model"), 404: answer("ErrorAnswer", "Nothing is there") };
  return [path, { get: { operationId, parameters, responses } }];
}

export function openApiOf({ config, urls }: Pick<Site, "config" | "urls">): object {
  const parameters = Object.entries(z.toJSONSchema(articleQuery).properties ?? {}).map(([name, schema]) => {
    const description = typeof schema === "object" ? schema.description : undefined;
    return { name, in: "query", description, schema };
  });
  const responses = {
    200: answer("ArticleList", "One page of the posts, with every address absolute"),
    400: answer("ErrorAnswer", "A parameter is wrong or unknown"),
  };
  return {
    openapi: "3.1.0",
    info: { title: config.title, version: readJson("package.json").version },
    servers: [{ url: urls.origin + urls.base }],
    security: [],
    paths: {
      "/api/articles": { get: { operationId: "listArticles", summary: "Listed posts", parameters, responses } },
      ...Object.fromEntries(views.map(viewPath)),
    },
    components: { schemas: readJson("dist/schemas.json") },
  };
}
