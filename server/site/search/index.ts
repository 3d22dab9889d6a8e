// All that a search needs, as one module to load at the first one.
export { parseQuery } from "./matching/query.js";
export { markHit } from "./matching/snippet.js";
export { suggestSpelling } from "./matching/suggestion.js";
export { search } from "./search.js";
export { headOf } from "./searched-text.js";
export { wordsNear } from "./vocabulary.js";
