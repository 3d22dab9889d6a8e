import { execFileSync, spawn, spawnSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { readdirSync, readFileSync, statSync, utimesSync } from "node:fs";
import { userInfo } from "node:os";
import request from "supertest";
import { expect, onTestFinished, test, vi } from "vitest";
import { donabe, startServer, startUnit } from "../support/command.js";
import { freePort } from "../support/ports.js";
import { caddyPath, sshdPath, systemdAnalyzePath } from "../support/programs.js";
import { cloneOf, newRepo, post, Repo } from "../support/repo.js";

const setUp = (root, domain, ...args) => donabe(["setup-server", domain, "--root", root.dir, ...args]);
const unitOf = (root, domain) => root.read(`etc/systemd/system/donabe-${domain}.service`);
const settingIn = (unit, name) => new RegExp(`^${name}=(.*)$`, "m").exec(unit)[1];

const contentsOf = ({ dir }) =>
  readdirSync(dir, { recursive: true })
    .sort()
    .map((path) => {
      const stats = statSync(`${dir}/${path}`);
      return [path, stats.isFile() && stats.mtimeMs];
    });

function startProgram(program, args, env) {
  const child = spawn(program, args, { env: { ...process.env, ...env }, stdio: "ignore" });
  onTestFinished(() => child.kill() && once(child, "exit"));
}

/** The written Caddyfile, on loopback and with an authority of its own that nothing else trusts. */
async function startCaddy(root) {
  const [home, plain, secure] = [new Repo(), await freePort(), await freePort()];
  const options = [
    "admin off",
    "local_certs",
    "skip_install_trust",
    "default_bind 127.0.0.1",
    `http_port ${plain}`,
    `https_port ${secure}`,
  ];
  home.write({ Caddyfile: `{\n${options.join("\n")}\n}\nimport ${root.path("etc/caddy/Caddyfile")}\n` });
  startProgram(caddyPath, ["run", "--config", home.path("Caddyfile")], {
    HOME: home.dir,
    XDG_DATA_HOME: home.dir,
    XDG_CONFIG_HOME: home.dir,
  });
  const [origin, authority] = [`https://localhost:${secure}`, home.path("caddy/pki/authorities/local/root.crt")];
  const call = (method, path) => request(origin)[method](path).ca(readFileSync(authority)).connect("127.0.0.1");
  await expect.poll(async () => (await call("get", "/healthz")).status).toBe(200);
  return { origin, authority, call };
}

test.skipIf(!caddyPath)(
  "behind Caddy, over HTTPS, a writer clones, pushes 50 MB, reads the post, logs in and saves",
  async () => {
    const root = new Repo();
    const { stdout } = await setUp(root, "localhost");
    expect(stdout).toMatch(
      /^Your blog is at {2}https:\/\/localhost\/\nLog in +https:\/\/localhost\/admin\/\S+ +\(works once\)\nPush to +https:\/\/localhost\/repo.git\n/,
    );
    const blog = await startUnit(unitOf(root, "localhost"));
    const { origin, authority, call } = await startCaddy(root);
    const token = settingIn(root.read("etc/donabe/localhost.env"), "DONABE_TOKEN");
    expect(stdout).not.toContain(token);
    expect(statSync(root.path("etc/donabe/localhost.env")).mode & 0o777).toBe(0o600);

    vi.stubEnv("GIT_SSL_CAINFO", authority);
    const clone = await cloneOf(`${origin.replace("//", `//me:${token}@`)}/repo.git`);
    const film = randomBytes(50_000_000);
    clone.commit({ "articles/tea.md": "[Film](film.bin)", "articles/film.bin": film });
    expect((await clone.tryGit("push")).output).toContain("Published https://localhost/article/tea");
    expect((await clone.tryGit("-c", "http.version=HTTP/1.1", "push", "origin", "HEAD:idea")).output).toContain(
      `${origin}/preview/`,
    );
    expect((await call("get", "/article/tea")).text).toContain('href="/article/film.bin"');
    expect((await call("get", "/article/film.bin").responseType("blob")).body.equals(film)).toBe(true);

    const login = await call("post", new URL(/^Log in +(\S+)/m.exec(stdout)[1]).pathname)
      .set({ origin })
      .accept("json")
      .expect(200);
    const [cookie] = login.headers["set-cookie"];
    expect(cookie).toContain("; Secure");
    const edit = { file: "articles/tea.md", base: "[Film](film.bin)", text: "Saved." };
    await call("post", "/admin/api/save")
      .set({ origin, cookie: cookie.split(";")[0], "x-csrf-token": login.body.csrf })
      .send(edit)
      .expect(200);
    expect((await call("get", "/article/tea")).text).toContain("Saved.");
    expect(blog.output()).not.toContain("warning");
  },
);

test.skipIf(!sshdPath)("a push through sshd is checked, and live when it returns", async () => {
  const [root, keys, port] = [new Repo(), new Repo(), await freePort()];
  await setUp(root, "blog.example.com");
  const dir = root.path("srv/donabe/blog.example.com/blog");
  const blog = await startServer(dir);
  for (const name of ["host", "writer"])
    execFileSync("ssh-keygen", ["-q", "-t", "ed25519", "-N", "", "-f", keys.path(name)]);
  const settings = [
    `ListenAddress 127.0.0.1:${port}`,
    `HostKey ${keys.path("host")}`,
    `AuthorizedKeysFile ${keys.path("writer.pub")}`,
  ];
  const more = [
    "StrictModes no",
    "UsePAM no",
    "PasswordAuthentication no",
    "PidFile none",
    'ForceCommand git-shell -c "$SSH_ORIGINAL_COMMAND"',
  ];
  keys.write({ config: [...settings, ...more].join("\n"), known: `[127.0.0.1]:${port} ${keys.read("host.pub")}` });
  startProgram(sshdPath, ["-D", "-f", keys.path("config")]);
  vi.stubEnv(
    "GIT_SSH_COMMAND",
    `ssh -F none -o BatchMode=yes -o IdentitiesOnly=yes -o UserKnownHostsFile=${keys.path("known")} -i ${keys.path("writer")}`,
  );
  const remote = `ssh://${userInfo().username}@127.0.0.1:${port}${dir}`;
  await expect.poll(async () => (await keys.tryGit("ls-remote", remote)).output).toContain("refs/heads/main");
  const clone = await cloneOf(remote);
  clone.commit({ "articles/tea.md": "Tea." });
  expect((await clone.tryGit("push")).output).toContain("Published https://blog.example.com/article/tea");
  expect(await blog.status("/article/tea")).toBe(200);
  clone.commit({ "config.yml": "perPage: ten" });
  expect((await clone.tryGit("push")).output).toContain("The push was refused");
});

test.skipIf(!systemdAnalyzePath)(
  "systemd accepts the unit, whatever its folder is called, and rates it 3 or lower",
  async () => {
    const root = new Repo(new Repo().path('a b "c" 100% $HOME'));
    await setUp(root, "blog.example.com");
    const unit = root.path("etc/systemd/system/donabe-blog.example.com.service");
    const analyse = (...args) => spawnSync(systemdAnalyzePath, [...args, unit], { encoding: "utf8" });
    expect(analyse("verify")).toMatchObject({ status: 0, stdout: "", stderr: "" });
    expect(
      Number(/exposure level for \S+ ([\d.]+)/.exec(analyse("security", "--offline=true").stdout)[1]),
    ).toBeLessThanOrEqual(3);
    expect(unitOf(root, "blog.example.com")).toContain('a b \\"c\\" 100%% $$HOME/srv');
    const before = contentsOf(root);
    expect((await setUp(root, "blog.example.com")).code).toBe(0);
    expect(contentsOf(root)).toEqual(before);
  },
);

test("a second run changes nothing, a second blog gets its own names, and the Caddyfile keeps its sites", async () => {
  const own = "other.example.com {\n\trespond ok\n}\n";
  const root = new Repo().write({ "etc/caddy/Caddyfile": own });
  const dry = await setUp(root, "Blog.Example.com", "--dry-run");
  expect(dry.stdout).toMatch(/DONABE_TOKEN=…[\s\S]*ExecStart=[\s\S]*reverse_proxy/);
  expect(contentsOf(root)).toHaveLength(3);
  await setUp(root, "Blog.Example.com");
  const site = "etc/caddy/donabe/blog.example.com.caddy";
  root.write({ [site]: root.read(site).replace("\treverse_proxy", "\treverse_proxy /stats/* 127.0.0.1:9000\n$&") });
  const before = contentsOf(root);
  expect((await setUp(root, "blog.example.com")).stdout).toContain("/admin/login/");
  expect(contentsOf(root)).toEqual(before);

  const long = `${"thé-".repeat(8)}a.example.com`;
  await setUp(root, long);
  const units = ["blog.example.com", new URL(`https://${long}`).host].map((domain) => unitOf(root, domain));
  expect(new Set(units.map((unit) => /--port (\d+)/.exec(unit)[1])).size).toBe(2);
  expect(units.map((unit) => settingIn(unit, "User"))).toEqual([
    "donabe-blog_example_com",
    expect.stringMatching(/^[\w-]{32}$/),
  ]);
  expect(root.read("etc/caddy/Caddyfile")).toBe(`${own}\nimport donabe/*.caddy\n`);
});

test("a check that fails says how to mend it, and nothing is changed", async () => {
  const broken = newRepo({ "config.yml": "perPage: ten", "articles/a.md": "A." });
  const detached = newRepo({ "articles/a.md": "A." });
  detached.git("switch", "--detach");
  const cases = [
    ...[
      "a b.com",
      "a.com;reboot",
      "a.com\n}",
      "https://a.com/",
      "../a.com",
      "*.a.com",
      "a..com",
      "a-.com",
      "10.0.0.1",
      "a",
    ].map((domain) => [{}, [domain], "is not a domain"]),
    [{ "srv/donabe/a.com/notes": "" }, ["a.com"], "move it away"],
    [{ "etc/systemd/system/donabe-a.com.service": "[Unit]" }, ["a.com"], "move it away"],
    [{ "etc/caddy/Caddyfile": "b.com, A.com {\n\trespond ok\n}\n" }, ["a.com"], "already has a site"],
    ...(caddyPath ? [[{ "etc/caddy/Caddyfile": "b.com\nrespond ok\n" }, ["a.com"], "put braces"]] : []),
    [{}, ["a.com", "--from", broken.path("nothing")], "not a git URL"],
    [{}, ["a.com", "--from", broken.path("config.yml")], "a folder or a backup"],
    [{}, ["a.com", "--from", `file://${newRepo().dir}`], "holds no blog"],
    [{}, ["a.com", "--from", detached.dir], "not on a branch"],
    [{}, ["a.com", "--from", broken.dir], "perPage"],
  ];
  for (const [files, args, message] of cases) {
    const root = new Repo().write(files);
    const before = contentsOf(root);
    expect(await setUp(root, ...args)).toMatchObject({ code: 1, stderr: expect.stringContaining(message) });
    expect(contentsOf(root)).toEqual(before);
  }
});

test("--from takes a git URL, a folder or a backup, and the domain stands in for url", async () => {
  const files = { "articles/tea.md": post({ date: "2020-01-01" }), ".gitignore": "secret.md" };
  const [source, plain, root] = [
    newRepo(files).write({ "articles/new.md": "New." }),
    new Repo().write({ ...files, "articles/secret.md": "S." }),
    new Repo(),
  ];
  const file = new Repo().path("backup.tar.gz");
  await donabe(["backup", file], { cwd: source.dir });
  for (const [domain, from, titles] of [
    ["url.example", `file://${source.dir}`, ["tea"]],
    ["folder.example", source.dir, ["new", "tea"]],
    ["backup.example", file, ["new", "tea"]],
    ["plain.example", plain.dir, ["tea"]],
  ]) {
    expect((await setUp(root, domain, "--from", from)).code).toBe(0);
    const blog = await startUnit(unitOf(root, domain), 0);
    expect(await blog.titles()).toEqual(titles);
    expect(await blog.text("/sitemap.xml")).toContain(`https://${domain}/article/tea`);
    const clone = await cloneOf(root.path(`srv/donabe/${domain}/blog`));
    clone.commit({ "articles/b.md": "B." });
    expect((await clone.tryGit("push")).output).toContain(`Published https://${domain}/article/b`);
  }
});

test("a plain folder's posts keep their dates, and its secrets stay out of git", async () => {
  const [plain, root] = [
    new Repo().write({ "articles/a.md": "A.", "articles/b.md": post({ date: "2020-01-01" }), ".env": "KEY=1" }),
    new Repo(),
  ];
  utimesSync(plain.path("articles/a.md"), 1e9, 1e9);
  await setUp(root, "a.example", "--from", plain.dir);
  const blog = new Repo(root.path("srv/donabe/a.example/blog"));
  expect(blog.git("ls-files")).toBe("articles/a.md\narticles/b.md");
  expect(Date.parse((await (await startServer(blog.dir)).article("a")).date)).toBe(1e12);
});
