import { once } from "node:events";
import { mkdir, mkdtemp, rm, symlink, unlink } from "node:fs/promises";
import { connect, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Repository, statePath } from "../../git/repository.js";
import { type Answer, answerRequests, socketName } from "./protocol.js";
import { scriptsFolder } from "./script-files.js";

type Close = () => Promise<unknown>;

/**
 * Lets the hooks of a push over SSH or a path hand their work to this server, which makes the push live by the time
 * it returns. Without the socket they do the same work themselves, so failing to open it is no error. Gives the
 * function that closes it.
 */
export async function listenForHooks(repository: Repository, answer: Answer): Promise<Close> {
  // The scripts ask in the first. `donabe hook` and the scripts of earlier releases ask in the second.
  const folders = [join(repository.gitDir, scriptsFolder), statePath(repository)];
  const closers = await Promise.all(folders.map((folder) => listenIn(folder, answer)));
  return () => Promise.all(closers.map((close) => close?.()));
}

async function listenIn(folder: string, answer: Answer): Promise<Close | undefined> {
  const server = createServer({ allowHalfOpen: true }, (socket) => void answerRequests(socket.unref(), answer)).unref();
  let shortcut: string | undefined;
  try {
    await mkdir(folder, { recursive: true });
    let path = join(folder, socketName);
    // A socket's path is limited to about 100 bytes.
    if (Buffer.byteLength(path) > 100) {
      shortcut = await mkdtemp(join(tmpdir(), "donabe-"));
      await symlink(folder, join(shortcut, "git"));
      path = join(shortcut, "git", socketName);
    }
    if (await isAnswered(path)) return undefined;
    await removeSocket(path);
    await once(server.listen(path), "listening");
  } catch {
    return undefined;
  } finally {
    if (shortcut) await rm(shortcut, { recursive: true, force: true });
  }
  return () => {
    server.close();
    return removeSocket(join(folder, socketName));
  };
}

/**
 * Not `rm`, which looks at the file first. After a look at a socket, Node 20's `realpathSync` stops following links,
 * and the next library that is loaded through a linked node_modules, such as pnpm's, comes up empty.
 */
const removeSocket = (path: string): Promise<void> => unlink(path).catch(() => {});

async function isAnswered(path: string): Promise<boolean> {
  const socket = connect(path);
  return once(socket, "connect")
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}
