import { expect } from "vitest";
import { browserTest } from "../support/browser.js";
import { loggedIn } from "../support/editor.js";

browserTest("the settings screen changes only what the writer changed", async () => {
  const tea = "  # Food first\n  - title: Tea # short\n    url: /tea\n    icon: pot\n";
  const rest = "  - title: Rice\n    url: /rice\n  - title: Shop\n    url: /shop\n    icon: cart\n";
  const config = (menu, social) =>
    `description: Old # for feeds\nmenu:\n${menu}social:\n  - https://a.example # main\n${social}`;
  const { repo, blog, page, press, status, complaints } = await loggedIn(
    { "config.yml": config(tea + rest, "") },
    "/admin/settings",
  );
  const rows = page.locator("#menu li");
  await rows.nth(0).getByLabel("Name").fill("Drinks");
  await rows.nth(0).getByLabel("Address").fill("/drinks");
  await rows.nth(2).getByRole("button", { name: "Remove" }).click();
  await rows.nth(1).getByRole("button", { name: "Move up" }).click();
  await press("Add a link");
  await rows.nth(2).getByLabel("Name").fill("Tags");
  await rows.nth(2).getByLabel("Address").fill("/tags");
  await page.locator("[name=description]").fill("");
  await page.locator("[name=social]").fill("https://a.example\nhttps://b.example");

  const pushed = "  - title: Pushed\n    url: /pushed\n";
  repo.commit({ "config.yml": config(tea + rest + pushed, "  - https://pushed.example\n") });
  await blog.reload();
  await press("Save");
  await status("Saved, and live");
  const drinks = tea.replace("Tea", "Drinks").replace("/tea", "/drinks");
  expect(repo.read("config.yml")).toBe(
    config(
      `  - title: Rice\n    url: /rice\n${drinks}  - title: Tags\n    url: /tags\n${pushed}`,
      "  - https://pushed.example\n  - https://b.example\n",
    ).replace(" Old", ""),
  );
  expect(complaints).toEqual([]);
});
