import { readFileSync } from "node:fs";
import { Command, InvalidArgumentError, Option } from "commander";
import { packagePath } from "../base/package-path.js";

const usageExitCode = 2;

function numberWhere(allowed: string, test: (value: number) => boolean): (text: string) => number {
  return (text) => {
    if (!/^[\d.]+$/.test(text) || !test(Number(text))) throw new InvalidArgumentError(`It must be ${allowed}.`);
    return Number(text);
  };
}

const port = numberWhere("a whole number from 0 to 65535", (n) => Number.isInteger(n) && n < 65536);
const seconds = numberWhere("a number of seconds from 0.1 to 86400", (n) => n >= 0.1 && n <= 86400);

/** Under sudo, what the command writes in the blog must still belong to the user who serves it. */
async function asOwnerOfBlog(): Promise<void> {
  const { otherOwnerOf, runDonabe } = await import("../hosting/programs.js");
  const owner = otherOwnerOf(".");
  if (owner) process.exit(await runDonabe(process.argv.slice(2), { owner }));
}

function webAddress(text: string): string {
  if (/^https?:\/\//i.test(text) && URL.canParse(text)) return text;
  throw new InvalidArgumentError("It must be an address such as https://blog.example.com/.");
}

export async function runProgram(): Promise<void> {
  const { version } = JSON.parse(readFileSync(packagePath("package.json"), "utf8"));
  const program = new Command("donabe")
    .description("Serve a git repository of markdown posts as a blog.")
    .version(version)
    .exitOverride((error) => process.exit(error.exitCode === 0 ? 0 : usageExitCode));
  const configOption = ["--config <file>", "use this config instead of DIR/donabe.yml or DIR/config.yml"] as const;
  const blogCommand = (name: string, description: string): Command =>
    program
      .command(name)
      .description(description)
      .argument("[dir]", "the blog's folder", ".")
      .option(...configOption);

  const serve = blogCommand("serve", "serve the blog");
  serve
    .addOption(
      new Option("--port <number>", "0 picks a free one; by default the config's, or 5678")
        .env("PORT")
        .argParser((text) => (text === "" ? undefined : port(text))),
    )
    .option("--host <host>", "the address to listen on", "127.0.0.1")
    .option("--dev", "show drafts and problems, and reload the browser on save")
    .option("--edit", "turn the editor on for this machine alone, and print a link that logs in")
    .option(
      "--behind-proxy <url>",
      "trust the proxy at this public address, which stands in for the url setting",
      webAddress,
    )
    .option("--follow <remote>", "clone this remote into DIR if absent, and keep level with it")
    .option("--branch <name>", "the branch to follow")
    .option("--interval <seconds>", "how often to fetch (default: 60)", seconds)
    .action(async (dir, options) => {
      if (!options.follow && (options.branch || options.interval))
        serve.error("error: --branch and --interval go with --follow");
      await (await import("./serve.js")).serve(dir, options);
    });

  program
    .command("init")
    .description("make a new blog, ready for pushes")
    .argument("<dir>", "a new or empty folder")
    .action(async (dir) => (await import("./init.js")).init(dir));

  program
    .command("adopt")
    .description("write the config that serves a blog from elsewhere at its old URLs")
    .argument("[dir]", "the blog's folder", ".")
    .option(
      "--old-urls <file>",
      "the old site's sitemap, feed, list of URLs or WordPress export; may be repeated",
      (file, files: string[] = []) => [...files, file],
    )
    .option("--dry-run", "print the config, and write nothing")
    .action(async (dir, options) => (await import("./adopt.js")).adopt(dir, options));

  const create = program.command("new");
  create
    .description("make a new post file in the current folder's blog")
    .argument("[title...]", "the post's title, which may start with a folder; for a note, its text")
    .option("--note", "make a short note with no title, in notes/")
    .option("--draft", "make it a draft, which readers do not get")
    .option(...configOption)
    .action(async (words, options) => {
      const title = words.join(" ").trim();
      if (!title && !options.note) create.error("error: the title is empty; give one, or make a note with --note");
      await (await import("./new.js")).newPost(title, options);
    });

  program
    .command("publish")
    .description("take the draft mark off a post, or move it out of the drafts' folder")
    .argument("<file>", "the post's file")
    .option(...configOption)
    .action(async (file, options) => (await import("./publish.js")).publish(file, options));

  blogCommand("status", "say what a push would change for readers")
    .option("--json", "print it as JSON")
    .action(async (dir, options) => (await import("./status.js")).status(dir, options));

  blogCommand("check", "list the blog's problems")
    .option("--json", "print them as JSON")
    .option("--all", "list repeated warnings one by one")
    .option("--strict", "exit with 1 on a warning too")
    .option("--old-urls <file>", "name each URL of this sitemap, feed or list that would not answer")
    .action(async (dir, options) => (await import("./check.js")).check(dir, options));

  blogCommand("config", "print the settings in force, and where each came from").action(async (dir, options) =>
    (await import("./config.js")).printConfig(dir, options),
  );

  blogCommand("setup-push", "make a checkout accept pushes over SSH or a path").action(async (dir, options) =>
    (await import("./setup-push.js")).setupPush(dir, options),
  );

  blogCommand("build", "write the site as static files")
    .requiredOption("--out <folder>", "a new folder, an empty one or an earlier export")
    .option("--no-search", "leave out the search page and its index")
    .action(async (dir, options) => (await import("./build.js")).build(dir, options));

  program
    .command("login")
    .description("print a link that logs in to the current folder's blog once, within 15 minutes")
    .argument("[name]", "the person to log in as; by default the blog's owner")
    .option(...configOption)
    .hook("preAction", asOwnerOfBlog)
    .action(async (name, options) => (await import("./login.js")).login(name, options));

  program
    .command("backup")
    .description("write the current folder's blog, with its branches, drafts and people, to one file")
    .argument("<file>", "a new file or an earlier backup; - for standard output")
    .option(...configOption)
    .action(async (file, options) => (await import("./backup.js")).backup(file, options));

  program
    .command("restore")
    .description("make a blog again from a backup, ready for pushes")
    .argument("<file>", "the backup")
    .argument("<dir>", "a new or empty folder")
    .action(async (file, dir) => (await import("./backup.js")).restore(file, dir));

  program
    .command("setup-server")
    .description("on Debian or Ubuntu, host a blog at a domain, with systemd and Caddy")
    .argument("<domain>", "such as blog.example.com")
    .option("--from <source>", "start from this git URL, folder or backup")
    .option("--dry-run", "print each file and step, and change nothing")
    .option("--root <folder>", "write the files below this folder; make no user and start nothing")
    .action(async (domain, options) => (await import("./setup-server.js")).setupServer(domain, options));

  const theme = program.command("theme").description("look at and change the current folder's blog's theme");
  theme
    .command("list")
    .description("list the theme's files, and where each comes from")
    .option(...configOption)
    .action(async (options) => (await import("./theme.js")).listTheme(options));
  theme
    .command("copy")
    .description("copy a built-in file to where it overrides")
    .argument("<file>", "the file's name in donabe theme list, such as templates/layout.liquid")
    .option(...configOption)
    .action(async (file, options) => (await import("./theme.js")).copyFromTheme(file, options));

  const user = program
    .command("user")
    .description("manage who may write to the current folder's blog")
    .hook("preAction", asOwnerOfBlog);
  user
    .command("add")
    .description("add a person, and print their token")
    .argument("<name>", "the author of their saves, and the folder of their branches")
    .addOption(
      new Option("--role <role>", "the person's role, which decides what they may write")
        .choices(["owner", "editor", "contributor"])
        .makeOptionMandatory(),
    )
    .option("--email <address>", "the address in their commits")
    .action(async (name, options) => (await import("./user.js")).addUser(name, options));
  user
    .command("list")
    .description("list the people and their roles")
    .action(async () => (await import("./user.js")).listUsers());
  user
    .command("renew")
    .description("end a person's token and logins, and print a new token")
    .argument("<name>")
    .action(async (name) => (await import("./user.js")).renewUser(name));
  user
    .command("remove")
    .description("end a person's token and logins")
    .argument("<name>", "the person's name in donabe user list")
    .action(async (name) => (await import("./user.js")).removeUser(name));

  await program.parseAsync();
}
