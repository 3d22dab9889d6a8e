import { requireOwner } from "../../publish/people/roles.js";
import type { Site } from "../../site/site.js";
import { automaticMenu } from "../../views/pages/menu.js";
import { siteFaceOf } from "../../views/pages/site-face.js";
import type { SettingsStart } from "../browser/messages.js";
import type { EditableSettings } from "../browser/requests.js";
import { settingsOf, themesOf } from "../edits/settings.js";
import { attribute, html, type SafeHtml } from "../markup.js";
import { questionDialog } from "./editor-dialogs.js";
import { adminUrl, id, sectionScreen, type Visit } from "./frame.js";
import { loginDialog } from "./login-screens.js";

const field = attribute<keyof EditableSettings>("name");
const options = (values: readonly string[], chosen?: string): SafeHtml[] =>
  values.map((value) => html`<option ${value === chosen && "selected"}>${value}</option>`);

/** The zones that JavaScript still lists under names which their cities, or the zone database, have given up. */
const presentNames: Readonly<Record<string, string>> = {
  Asmera: "Asmara",
  Buenos_Aires: "Argentina/Buenos_Aires",
  Calcutta: "Kolkata",
  Catamarca: "Argentina/Catamarca",
  Coral_Harbour: "Atikokan",
  Cordoba: "Argentina/Cordoba",
  Enderbury: "Kanton",
  Faeroe: "Faroe",
  Godthab: "Nuuk",
  Indianapolis: "Indiana/Indianapolis",
  Jujuy: "Argentina/Jujuy",
  Katmandu: "Kathmandu",
  Kiev: "Kyiv",
  Louisville: "Kentucky/Louisville",
  Mendoza: "Argentina/Mendoza",
  Ponape: "Pohnpei",
  Rangoon: "Yangon",
  Saigon: "Ho_Chi_Minh",
  Truk: "Chuuk",
};
const presentName = (zone: string): string => zone.replace(/(?<=^\w+\/)\w+$/, (city) => presentNames[city] ?? city);

/** The automatic menu as editable links. A writer's own menu starts from these, since it replaces the automatic one. */
function automaticMenuOf(site: Site): EditableSettings["menu"] {
  const { theme, urls, catalog } = site;
  const lists = ["archives", catalog.groups.category.size > 0 && "categories", catalog.groups.tag.size > 0 && "tags"];
  return [
    ...lists.flatMap((name) => (name ? { title: theme.translate(name), url: `/${name}` } : [])),
    ...automaticMenu(site).map(({ title, url }) => ({ title, url: urls.pathOf(url) ?? url })),
  ];
}

export async function settingsScreen(visit: Visit): Promise<SafeHtml> {
  const { site, writer, csrf } = visit;
  requireOwner(writer, `change the settings in ${site.place.configFile}`);
  // The editor loads nothing from other sites.
  const logoUrl = (await siteFaceOf(site)).logo?.url.match(/^\/(?!\/).*/)?.[0];
  const settings = settingsOf(site.config);
  const start: SettingsStart = { admin: adminUrl(site.urls, ""), csrf, settings, automaticMenu: automaticMenuOf(site) };
  const zones = [...new Set(["UTC", settings.timezone, ...Intl.supportedValuesOf("timeZone").map(presentName)])].sort();
  const content = html`<div><h1>Settings</h1>
<p class="quiet">They are kept in ${site.place.configFile}.${site.format.configTexts.size > 0 && ` ${site.format.title}'s own files are left as they are, and give whatever is empty here.`}</p></div>
<form ${id("settings")} class="stack" data-start="${JSON.stringify(start)}">
<label>Title <input ${field("title")} required value="${settings.title}"></label>
<label>Description <input ${field("description")} value="${settings.description}"></label>
<fieldset><legend>Logo</legend><div class="row wrap">
<img class="thumbnail" alt="The present logo" ${logoUrl ? html`src="${logoUrl}"` : "hidden"}>
<label>Its address <input ${field("logo")} autocapitalize="none" spellcheck="false" value="${settings.logo}"></label>
<label>Or a new picture <input ${id("logo-file")} type="file" accept="image/png,image/jpeg,image/gif,image/webp,image/avif"></label></div></fieldset>
<fieldset><legend>Menu <small>with no link, it lists your pages by itself</small></legend>
<ol ${id("menu")} class="plain stack"></ol><p><button type="button" ${id("add-link")}>Add a link</button></p></fieldset>
<label>Social links <small>one address on each line</small>
<textarea ${field("social")} rows="3" autocapitalize="none" spellcheck="false">${settings.social.join("\n")}</textarea></label>
<div class="row wrap">
<label>Theme <select ${field("theme")}>${options(themesOf(site), settings.theme)}</select></label>
<label>Language <small>such as en or pt-BR</small> <input ${field("culture")} required autocapitalize="none" spellcheck="false" value="${settings.culture}"></label>
<label>Time zone <select ${field("timezone")}>${options(zones, settings.timezone)}</select></label></div>
<div class="row"><button class="primary">Save</button><p ${id("status")} role="status"></p></div>
<noscript><p class="notice error">This screen needs JavaScript.</p></noscript>
</form>${loginDialog}${questionDialog}
<script type="module" src="${adminUrl(site.urls, "/settings.js")}"></script>`;
  return sectionScreen(visit, "Settings", "Settings", content);
}
