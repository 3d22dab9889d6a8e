import { expect, test } from "vitest";
import { render } from "../support/markdown.js";

const { raw } = String;
const equation = (label, tex = "x=1") => raw`\begin{equation}\label{${label}} ${tex} \end{equation}`;
const linesOf = async (...blocks) => {
  const { text, faults } = await render(blocks.join("\n\n"));
  expect(faults).toEqual([]);
  return text.split("\n");
};

test("equations are numbered through the post, and a reference before or after one shows its number", async () => {
  const blocks = [
    raw`See $\eqref{b}$, \eqref{é:a} and $\ref{c} + \eqref{own}$.`,
    equation("é:a"),
    raw`\begin{align} y&=2 \nonumber \\ z&=3 \label{b} \\ w&=4 \tag{*} \label{own} \end{align}`,
    raw`$$v=5 \label{c}$$`,
    raw`\begin{equation*} u=6 \end{equation*}`,
  ];
  expect(await linesOf(...blocks)).toEqual([
    "See (2), (1) and 3+(*).",
    "x=1 (1)",
    "y =2 z =3 (2) w =4 (*)",
    "v=5 (3)",
    "u=6",
  ]);
  const { html, summary } = await render(blocks.join("\n\n"));
  const targets = [...html.matchAll(/href="#([^"]*)"/g)].map(([, id]) => id);
  expect(targets).toEqual(["eq-b", "eq-_e9a", "eq-c", "eq-own"]);
  for (const id of targets) expect(html).toContain(` id="${id}"`);
  expect(summary).toMatch(/^<p>See \(2\), \(1\) and/);
});

test("a summary numbers its equations as the post does", async () => {
  const { summaryText, summary } = await render(`${equation("a")}\n\nSo \\eqref{a}.\n\n${equation("b")}`);
  expect([summaryText, summary.includes(" id=")]).toEqual(["x=1 (1) So (1).", false]);
});

test("a reference to nothing is reported on its line, and a post about LaTeX keeps its words", async () => {
  const { text, faults } = await render(`Write \\eqref{name}.\n\nSee $\\eqref{gone}$.`);
  expect(text).toBe("Write \\eqref{name}.\nSee (?).");
  expect(faults).toMatchObject([{ line: 3, message: expect.stringContaining('gone}" refers to a label') }]);
});

test.each([
  [raw`\newcommand{\X}{y}`, raw`\X`, "y"],
  [raw`\newcommand\X{y}`, raw`\X`, "y"],
  [raw`\newcommand{\X}\alpha`, raw`\X`, "α"],
  [raw`\newcommand*{\X}[2]{#2+#1}`, raw`\X{a}{b}`, "b+a"],
  [raw`\newcommand{\X}[2][n]{#1+#2}`, raw`\X{a}=\X[m]{b}`, "n+a=m+b"],
  [raw`\newcommand{\R}{q}`, raw`\R`, "q"],
  [raw`\renewcommand{\vec}[1]{[#1]}`, raw`\vec{v}`, "[v]"],
  [raw`\gdef\X{y}`, raw`\X`, "y"],
  [raw`\def\X#1{#1!}`, raw`\X{y}`, "y!"],
  [raw`\let\X\beta`, raw`\X`, "β"],
  [raw`\DeclareMathOperator*{\X}{best}`, raw`\X`, "best"],
])("%s lasts through the post, and shows nothing itself", async (definition, use, shown) => {
  const [line, ...others] = await linesOf(`$$${definition}$$`, `$${use}$`);
  expect([line.replace(/[\s\u2061]/g, ""), others]).toEqual([shown, []]);
});

test("macros and tags reach neither another post nor an earlier formula", async () => {
  await linesOf(raw`$$\gdef\X{y} z \tag{9}$$`, raw`$\X$`);
  expect((await render(raw`$\X$ and $\gdef\X{y}$`)).faults).toHaveLength(1);
  expect(await linesOf(raw`$$a \tag{9}$$`, "$$b$$")).toEqual(["a (9)", "b"]);
});

test.each([
  [raw`$$a \\ b$$`, 2],
  [raw`$$a &= b \\ c &= d \\ e &= f$$`, 3],
  [raw`$$\sum_{\substack{i \\ j}} a$$`, 2],
  [raw`$$a + b$$`, 0],
])("%s has %i rows", async (text, rows) => {
  const { html, faults } = await render(text);
  expect([html.split("<mtr").length - 1, faults]).toEqual([rows, []]);
});

test("lines share one number or tag", async () => {
  expect(await linesOf(equation("a", raw`x \\ y`), raw`$$p \\ q \tag{7}\label{b}$$`, raw`\eqref{a}\eqref{b}`)).toEqual([
    "x y (1)",
    "p q (7)",
    "(1)(7)",
  ]);
});

test("a formula that cannot be drawn is reported on its own line, without blame", async () => {
  const block = (tex) => `\\begin{align}\n${tex}\n\\end{align}\n\n`;
  const { faults } = await render(block("a") + block("\\unknown"));
  expect(faults).toMatchObject([{ line: 5, message: expect.stringMatching(/^donabe cannot draw this formula/) }]);
});

test.each([
  [raw`$\\{x\\} \\, y$`, "{x}y"],
  [raw`$\text{max_len} &lt; 2$`, "max_len<2"],
  [raw`$\require{cancel}\pmatrix{a & b}\href{https://a.test}{c}$`, "(ab)c"],
  [raw`$${"$"}{\def\alpha{Z}\alpha}\alpha$$`, "Zα"],
  [raw`\begin{eqnarray} a &=& b \\ c &\le& d \end{eqnarray}`, "a=b(1)c≤d(2)"],
  [raw`so $y \text{ if $x$}$`, "soyifx"],
  [raw`<p align="center">$$a^2$$</p>`, "a²"],
  [raw`$$x \tag{$\ast$}\label{s:1}$$ \eqref{s:1}`, "x(∗)(∗)"],
  [raw`$$\newcommand{\eq}[1]{\eqref{#1}} x \label{a:k}$$ $\eq{a:k}$`, "x(1)(1)"],
])("%s reads %s", async (text, shown) => {
  expect((await linesOf(text)).join("").replace(/\s/g, "")).toBe(shown);
});

test.each([
  [String.raw`\widehat{\theta}`, "hat-1"],
  [String.raw`\widetilde{\alpha\beta}`, "tilde-2"],
  [String.raw`\widehat{abcdef}`, "hat-4"],
  [String.raw`\widehat{abcdef\bar{x}}`, "hat-4"],
])("the accent of %s is as wide as the letters that are drawn", async (tex, size) => {
  expect((await render(`$${tex}$`)).html).toContain(`class="tml-${size}"`);
});
