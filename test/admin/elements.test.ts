import { expect, test } from "vitest";
import { detailNames, dialogs, elementIds, toolNames } from "../../server/admin/browser/elements.js";
import { editing } from "../support/editing.js";

test("the screens draw everything that the browser code may look for", async () => {
  const file = "articles/a.md";
  const { get } = await editing({ [file]: "Tea." });
  const [editor, settings] = [(await get(`/edit?file=${file}`)).text, (await get("/settings")).text];
  const missing = (page, attribute, values) => values.filter((value) => !page.includes(` ${attribute}="${value}"`));
  const { settings: ofSettings, proposal: _, ...ofEditor } = elementIds;
  expect([
    ...missing(editor, "id", Object.values(ofEditor).flat()),
    ...missing(editor, "id", Object.keys(dialogs)),
    ...missing(editor, "value", Object.values(dialogs).flat()),
    ...missing(editor, "data-command", toolNames),
    ...missing(editor, "name", detailNames),
    ...missing(settings, "id", [...ofSettings, "status", "login", "question"]),
  ]).toEqual([]);
});
