export const safeSchemes =
  "http https mailto tel sms ftp sftp irc ircs xmpp matrix magnet geo git ssh gemini gopher".split(" ");

function schemeOf(address: string): string | undefined {
  // Browsers skip control characters and spaces when they look for the scheme.
  return /^([a-z][a-z\d+.-]*):/i.exec(address.replace(/[\p{Cc} ]/gu, ""))?.[1]?.toLowerCase();
}

export function isSafeAddress(address: string, tag: string): boolean {
  const scheme = schemeOf(address);
  return (
    !scheme || safeSchemes.includes(scheme) || ((tag === "img" || tag === "image") && /^data:image\//i.test(address))
  );
}

export const isExternal = (address: string): boolean => schemeOf(address) !== undefined || /^\s*[/\\]{2}/.test(address);

/** A page or file of some site, with or without its scheme. */
export const isWebAddress = (address: string): boolean => /^(?:https?:)?\/\/\S/i.test(address);

/** Where an address leads from the page at `base`. Null if it is no URL. */
export const absoluteUrl = (address: string, base: string): string | null =>
  URL.canParse(address, base) ? new URL(address, base).href : null;

/** Without its query and its fragment. */
export const withoutSuffix = (address: string): string => address.replace(/[?#].*/s, "");
