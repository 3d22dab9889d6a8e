/** An address as metadata names it. A text may put a template tag before it, which other engines do not read there. */
export const withoutLeadingTag = (address: string): string => address.replace(/^\{\{.*?\}\}/, "");
