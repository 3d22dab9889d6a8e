export const hasJqueryTags = (source: string): boolean =>
  /\$\{[\w.]+\}|\{\{(each|if|html|tmpl|wrap)[\s(]/.test(source) && !/<script/i.test(source);

/**
 * A nabe page as Liquid. Its jQuery template tags hold JavaScript, which never runs here:
 * `${config.key}` still works, and loops and conditions are left out with what they hold.
 */
export function nabePageAsLiquid(source: string): string {
  const innermostBlock = /\{\{(each|if|wrap)\b(?:(?!\{\{(?:each|if|wrap)\b)[\s\S])*?\{\{\/\1\}\}/g;
  let text = source;
  for (let before = ""; before !== text; ) {
    before = text;
    text = text.replace(innermostBlock, "");
  }
  const body = text
    .replace(/\{\{.*?\}\}/g, "")
    .replace(/\$\{(?:\s*(config(?:\.\w+)+)\s*|.*?)\}/g, (_all, key) =>
      key ? `{% endraw %}{{ ${key} }}{% raw %}` : "",
    );
  return `{% raw %}${body}{% endraw %}`;
}
