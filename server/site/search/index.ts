// All that a search needs, as one module to load at the first one.
export { parseQuery } from "./query.js";
export { search } from "./search.js";
export { markHit } from "./snippet.js";
export { suggestSpelling } from "./suggestion.js";
