// Pagefind's indexer, which is a program of its own. It runs only for a theme whose own script asks `searchIndex`.

import type { CustomRecord, IndexFile } from "pagefind";
import { reasonOf } from "../../base/errors.js";

interface Indexer {
  /** The files of one index. Only the index that a browser opens first needs Pagefind's scripts. */
  index(records: readonly CustomRecord[], withScripts: boolean): Promise<IndexFile[]>;
  close(): Promise<unknown>;
}

/** What a search reads. Pagefind also gives ready-made search boxes, which no theme uses. */
const dataFile = /\.pf_\w+$|^pagefind-entry\.json$/;
const scriptFile = /^pagefind(-worker)?\.js$|^wasm\./;

/** Undefined if Pagefind has no program for this system. */
export async function startIndexer(): Promise<Indexer | undefined> {
  const pagefind = await import("pagefind").catch(() => undefined);
  if (!pagefind) return undefined;
  const isWorking = await answerOf(pagefind.createIndex()).catch(() => false);
  if (!isWorking) return void (await pagefind.close());
  return {
    close: pagefind.close,
    async index(records, withScripts) {
      // So that `C++` and `C#` are not just `C`.
      const { index } = await answerOf(pagefind.createIndex({ includeCharacters: "_+#" }));
      if (!index) throw failure("it made no index");
      const added = Promise.all(records.map((record) => index.addCustomRecord(record)));
      await answerOf(added.then((answers) => ({ errors: answers.flatMap(({ errors }) => errors) })));
      const { files } = await answerOf(index.getFiles());
      await index.deleteIndex();
      return files
        .map(({ path, content }) => ({ path: path.replaceAll("\\", "/"), content }))
        .filter(({ path }) => dataFile.test(path) || (withScripts && scriptFile.test(path)));
    },
  };
}

const failure = (cause: string): Error =>
  new Error(`Pagefind could not make the search index (${cause}); try again, or export with --no-search`);

/** If the program is killed, as for want of memory, its library never answers, and Node runs out of things to do. */
async function answerOf<Answer extends { errors: string[] }>(asked: Promise<Answer>): Promise<Answer> {
  let onIdle = (): void => {};
  const stopped = new Promise<never>((_resolve, reject) => {
    onIdle = () => reject(new Error("it stopped"));
  });
  process.once("beforeExit", onIdle);
  const answer = await Promise.race([asked, stopped])
    .catch((error) => Promise.reject(failure(reasonOf(error))))
    .finally(() => process.off("beforeExit", onIdle));
  if (answer.errors[0]) throw failure(answer.errors[0]);
  return answer;
}
