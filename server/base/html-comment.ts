/** An HTML comment. One that never ends takes the rest of the text, as it does in a browser. */
export const htmlComment = /<!--[\s\S]*?(?:-->|$)/g;
