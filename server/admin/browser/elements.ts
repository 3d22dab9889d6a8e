// The names by which the browser code finds what the screens have drawn. Both sides take them from here.

/** The ids of the elements, grouped by the part of a screen that they are in. */
export const elementIds = {
  header: ["title", "state", "actions", "upload"],
  actions: ["view", "propose", "open-history", "open-share", "open-move", "unpublish", "open-delete", "line-numbers"],
  panes: ["panes", "show-text", "show-preview", "show-details", "toolbar", "text", "uploads", "preview", "problems"],
  head: ["headline", "metadata"],
  details: ["details", "when", "address", "tag-list", "pick-cover"],
  footer: [
    "status",
    "offers",
    "words",
    "save",
    "message",
    "message-note",
    "correction",
    "save-button",
    "publish",
    "review",
  ],
  questions: ["login-reason", "effects", "hints", "agree", "conflict-reason", "passages", "unsettled"],
  fileDialogs: ["move-to", "copy-link", "files-note", "file-list", "delete-unused", "share-note", "share-url"],
  history: ["history-note", "history-panes", "revisions", "restore", "open-hide"],
  version: ["show-changes", "show-version", "version-frame"],
  proposal: ["settle"],
  settings: ["settings", "logo-file", "menu", "add-link"],
} as const;
export type ElementId = (typeof elementIds)[keyof typeof elementIds][number] | DialogId;

/** Each dialog's id, and the values of its buttons that give an answer. */
export const dialogs = {
  login: ["login"],
  question: ["yes"],
  conflict: ["both", "yours", "theirs"],
  move: ["move"],
  delete: ["delete"],
  history: ["restore", "hide"],
  hide: ["hide"],
  // Its other buttons have the addresses of files, none of which starts with a slash.
  files: ["/upload", "/delete"],
  share: [],
} as const;
export type DialogId = keyof typeof dialogs;
export type DialogChoice = (typeof dialogs)[DialogId][number];

/** The toolbar's buttons, in their order. */
const formatNames = ["bold", "italic", "heading", "link", "quote", "bullets", "numbers", "code"] as const;
export const toolNames = [...formatNames, "upload", "files", "find", "undo", "redo"] as const;
export type FormatName = (typeof formatNames)[number];
export type ToolName = (typeof toolNames)[number];

/** The fields of the panel beside the text. */
export const detailNames = [
  "title",
  "date",
  "tags",
  "description",
  "cover",
  "series",
  "language",
  "visibility",
] as const;
export type DetailName = (typeof detailNames)[number];
