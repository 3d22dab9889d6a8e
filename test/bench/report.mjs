/** Each is a name, a figure, its unit, and the rivals with their figures. The release is added where it was measured. */
const rows = [
  ["Cached page", "cachedRate", "/s", { nginx: "nginxRate", "bare node:http": "bareRate", "hugo server": "hugoRate" }],
  ["Eight photos on a phone", "photoKilobytes", " kB"],
  ["Cached copy of a photo", "copyRate", "/s", { nginx: "nginxCopyRate" }],
  ["First start", "firstStart", " ms", { Hugo: "hugo" }],
  ["Restart", "restart", " ms", { Hugo: "hugo" }],
  ["Push over HTTP", "httpPush", " ms", { "plain push": "plainPush" }],
  ["Push over a path", "pathPush", " ms", { "plain push": "plainPush" }],
  ["Branch push and first preview", "branchPush", " ms", { "push over HTTP": "present.httpPush" }],
  ["The same, behind main", "olderBranchPush", " ms", { "push over HTTP": "present.httpPush" }],
  ["Saved file", "savedFile", " ms", { "plain push": "plainPush", "hugo server": "hugoSavedFile" }],
  ["First views", "plainViews", "/s"],
  ["First views, with Brotli", "brotliViews", "/s"],
  ["Worst wait during a slow post", "worstWait", " ms", { "its first view": "slowView" }],
  ["Slow post after an unrelated commit", "slowViewAgain", " ms", { "its first view": "slowView" }],
  ["Search, rare word", "rareSearch", " ms", { "git grep": "rareGrep" }],
  ["Search, common word", "commonSearch", " ms", { "git grep": "commonGrep" }],
  ["Peak memory", "megabytes", " MB", { Hugo: "hugoMegabytes" }],
  ["First export", "export", " ms", { Hugo: "hugo" }],
  ["Export after one edit", "exportAfterEdit", " ms", { Hugo: "hugo" }],
  ["First export, with search", "exportWithSearch", " ms", { Hugo: "hugo" }],
  ["Export after one edit, with search", "exportWithSearchAfterEdit", " ms", { Hugo: "hugo" }],
  ["One post: first page", "onePostStart", " ms"],
  ["One post: memory when idle", "onePostMegabytes", " MB"],
  ["Saved file in a Jekyll blog of 3,000 posts", "jekyllSavedFile", " ms", { "donabe's own format": "ownSavedFile" }],
  ["Search of a post of 1 MB", "longSearch", " ms", { "one of 100 kB": "shortSearch" }],
  ["Peak memory, a page of 30 photos", "manyPhotosMegabytes", " MB"],
  ["Peak memory, two photos of 48 megapixels", "largePhotosMegabytes", " MB"],
  ["Memory a minute after those", "afterPhotosMegabytes", " MB"],
  ["p99, idle", "idleP99", " ms"],
  ["p99, reloading", "reloadP99", " ms"],
  ["p99, search flood", "floodP99", " ms"],
];

const show = (value, unit) => `${value < 10 ? value.toFixed(1) : Math.round(value).toLocaleString("en")}${unit}`;

const ratio = (value) => value.toFixed(value < 0.1 ? 3 : 2);

/** A markdown table, with a line for each figure and rival. */
export function report(figures) {
  const lines = rows.flatMap(([name, key, unit, rivals]) => {
    const value = figures[`present.${key}`] ?? figures[key];
    if (value === undefined) return [];
    const title = key === "megabytes" ? `${name}, ${show(figures.pages, " pages")}` : name;
    const comparisons = Object.entries({ ...rivals, release: `release.${key}` })
      .filter(([, other]) => other in figures)
      .map(([rival, other]) => [`${rival} ${show(figures[other], unit)}`, ratio(value / figures[other])]);
    return (comparisons.length > 0 ? comparisons : [["", ""]]).map((cells) => [title, show(value, unit), ...cells]);
  });
  return [["Measure", "donabe", "Beside", "Ratio"], Array(4).fill("---"), ...lines]
    .map((cells) => `| ${cells.join(" | ")} |`)
    .join("\n");
}
