// What the browser code sends. The server checks it with these schemas, and the browser imports only their types.
import * as z from "zod";
import { limits } from "../../content/limits.js";
import { detailNames } from "./elements.js";

const text = z.string();
const line = z.string().trim().max(5000);
const path = z.string().max(1000);
/** The digest of a question that the writer has said yes to. */
const confirmed = z.string().max(100).optional();

/** A post, in the live blog or in a proposal. `file` is where it was when it was opened. */
const post = z.object({ file: path, id: z.string().max(2000).optional(), branch: path.nullish() });
export type PostRef = z.infer<typeof post>;

/** A write goes to `branch`, or with `propose` to a new one, or else to the live blog. */
const write = post.extend({ propose: z.boolean().optional(), confirmed });
export type SaveTarget = Partial<z.infer<typeof write>>;

/** What a writer has typed and not saved, and the saved text that it started from, which a later save merges against. */
const typing = z.object({ base: text, text });
export type Typing = z.infer<typeof typing>;

const save = write.extend({
  /** The text that the author started from; null to make a deleted post again. */
  base: text.nullable(),
  text,
  message: z.string().max(5000).optional(),
  /** A public note under the post, which says what was wrong. */
  correction: z.string().trim().max(5000).optional(),
  /** The texts of earlier saves from this `base` that got no reply, oldest first. */
  unanswered: z.array(text).max(3).readonly().optional(),
  /** False publishes the post with this save, and true unpublishes it. */
  draft: z.boolean().optional(),
  /** Set for a past version, which replaces whatever the post says by now, and leaves its visibility. */
  restores: z.boolean().optional(),
  /** The state that the writer's page shows for the post. */
  shownState: z.string().max(20).optional(),
});

const lists = { menu: z.array(z.object({ title: line, url: line })).readonly(), social: z.array(line).readonly() };
const settings = z
  .object({ title: line, description: line, logo: line, theme: line, culture: line, timezone: line })
  .extend(lists);
export type EditableSettings = z.infer<typeof settings>;

/**
 * The lists as the settings screen showed them, by which the writer's changes are told from anyone else's. `menuOrigins`
 * has, for each link of the changed menu, its index in `menu` here, or null if it is new.
 */
const settingsBase = z.object({ ...lists, menuOrigins: z.array(z.int().nullable()) }).partial();
export type SettingsBase = z.infer<typeof settingsBase>;

const mostHoursShared = 24 * 90;
const hours = z.number().positive().max(mostHoursShared);

/** Each action under `/admin/api/` that takes JSON, with its body. */
export const requests = z.object({
  save,
  "hide-history": save,
  restore: write.extend({ base: text, sha: text }),
  move: write.extend({ to: path, typing: typing.optional() }),
  "delete-files": write.extend({ files: z.array(path).max(1000).readonly() }),
  delete: write.extend({ base: text }),
  settings: z.object({
    /** Only the settings that the owner changed, so that someone else's change to another setting is kept. */
    changed: settings.partial(),
    base: settingsBase.optional(),
    logo: z.object({ name: line, base64: text }).optional(),
    confirmed,
  }),
  conflicts: z.object({ branch: path }),
  settle: z.object({
    branch: path,
    commits: text,
    /** For each file in conflict, its text, or the side that it is taken from. */
    choices: z.array(z.object({ file: path, text: text.optional(), side: z.enum(["yours", "theirs"]).optional() })),
  }),
  open: post,
  preview: post.extend({ text }),
  detail: post.extend({ text, name: z.enum(detailNames), value: z.string().max(5000) }),
  version: post.extend({ sha: text }),
  files: post,
  posts: post.extend({ words: z.string().max(limits.queryCharacters) }),
  share: post.extend({ hours: hours.optional() }),
});
export type Requests = z.infer<typeof requests>;

/** The body of the action `image` is the file, so the rest is in its query. */
export const uploadQuery = post.extend({ name: z.string().max(300).default(""), confirmed });
export type UploadQuery = z.infer<typeof uploadQuery>;

export const loginForm = z.object({
  token: z.string().trim(),
  name: z.string().trim().max(100).default(""),
  email: z.string().trim().max(200).default(""),
  next: z.string().default(""),
});
export type LoginForm = z.infer<typeof loginForm>;
