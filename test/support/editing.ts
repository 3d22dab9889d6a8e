import { logIn, serveWithToken } from "./blog.js";
import { newRepo, png, Repo } from "./repo.js";

/** A served blog, and the editor's actions as its page sends them. Each takes a post as `open` or an action gave it. */
export async function editing(files) {
  const repo = files instanceof Repo ? files : newRepo(files);
  const blog = await serveWithToken(repo);
  const editor = await logIn(blog.url);
  const act = (action, { file, id, branch, text }, more) =>
    editor.api(action, { file, id, branch, base: text, text, ...more });
  const open = async (file) => (await editor.api("open", { file }).expect(200)).body;
  return {
    ...editor,
    repo,
    blog,
    open,
    act,
    done: async (...request) => (await act(...request).expect(200)).body,
    /** What the action asks, each effect as its verb and the end of its subject. */
    async asked(...request) {
      const head = repo.head();
      const { question } = (await act(...request).expect(409)).body;
      if (repo.head() !== head) throw new Error("The action asked, but went ahead");
      return {
        ...question,
        effects: question.effects.map(
          ({ verb, subject, remark }) => `${verb} ${subject.replace(blog.url, "")}${remark}`,
        ),
      };
    },
    async create(title, folder = "") {
      const { headers } = await editor.form("new", { title, folder }).expect(303);
      return open(new URL(headers.location, blog.url).searchParams.get("file"));
    },
    upload: async ({ file, id }, word = "") =>
      (
        await editor
          .send("api/image")
          .query({ file, id, name: "image.png" })
          .type("image/png")
          .send(png(1, 1, word))
          .expect(200)
      ).body,
  };
}
