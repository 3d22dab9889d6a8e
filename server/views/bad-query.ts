/** Its message tells whoever asked what is wrong with the query of the URL. */
export class BadQueryError extends Error {}
