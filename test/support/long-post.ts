import sharp from "sharp";
import { newRepo } from "./repo.js";

const fence = (info, text) => `\`\`\`${info}\n${text}\n\`\`\``;
const columns = (count, cell) => `| ${Array.from({ length: count }, (_, at) => cell(at + 1)).join(" | ")} |`;

const text = String.raw`---
title: The ${"`clay`"} pot, worked out
tag: rice
series: Pots
---

Heat flows by $\eqref{eq:heat}$, and the mean $\overline{x}$ is not $x$.

$$\newcommand{\R}{\mathbb{R}} \DeclareMathOperator{\tr}{tr}$$

## Maths

\begin{equation}\label{eq:heat} \frac{\partial u}{\partial t} = \alpha \nabla^2 u, \quad u \in \R \end{equation}

\begin{align}
\tr A &= \sum_{i=1}^n a_{ii} \label{trace} \\
\left(\frac{a}{b}\right)^2 &= \sqrt{\frac{a^4}{b^4}}
\end{align}

$$\overline{x} \quad \underline{y} \quad \cancel{z} \quad \widehat{abc} \\ \vec{v} \quad \boxed{k} \quad \mathcal{L}$$

By \eqref{trace}, a sum such as $\frac{1}{2} + \frac{1}{4} + \frac{1}{8} + \frac{1}{16} + \frac{1}{32} + \frac{1}{64} + \frac{1}{128} + \frac{1}{256} + \frac{1}{512} + \frac{1}{1024} + \frac{1}{2048}$
wraps, and $\sqrt{a_1 + a_2 + a_3 + a_4 + a_5 + a_6 + a_7 + a_8 + a_9 + b_1 + b_2 + b_3 + b_4 + b_5}$ scrolls.[^1]

## Diagrams

${fence("mermaid", "---\ntitle: Dinner\n---\ngraph LR\n  é[Rinse] --> B[Soak] --> C{Boiling?} -->|yes| D[Simmer] --> E[Rest] --> F[Serve]")}

${fence('mermaid title="What goes in"', 'pie\n  "Rice": 3\n  "Water": 4')}

${fence("mermaid", "gantt\n  dateFormat YYYY-MM-DD\n  section Pot\n  Dry :a, 2024-01-01, 14d\n  Fire :after a, 3d")}

${fence("aasvg", "+-----+    .-----.\n| Pot +-->| Bowl  |\n+-----+    '-----'")}

<svg viewBox="0 0 240 70" width="240" role="img" aria-label="A pot on a flame">
  <style>.pot { fill: #c96; stroke: black; stroke-width: 2 }</style>

    <path class="pot" d="M20 10h80c0 60-80 60-80 0z"/>
    <text x="120" y="35">A pot</text>
</svg>

## Code

${fence("diff-js", ' function cook(rice) {\n-  return boil(rice, 20); // minutes\n+  return simmer(rice, "low");\n }')}

${fence("js ins={2} del={3}", "const pot = new Pot();\npot.warm();\npot.shock();")}

::: code-group
${fence("sh [npm]", "npm install pot")}
${fence('hcl title="main.tf"', 'resource "pot" "clay" {\n  litres = 2 # small\n}')}
:::

1. Make it:

   ${fence("makefile", "rice:\n\tcook --slow").replaceAll("\n", "\n   ")}

## Photos and film

![A wide kiln](level.jpg "The kiln, wider than the text"){.wide}

![A bowl](level.jpg "A bowl")
![A jar](upright.jpg "A jar")
![A cup](square.jpg)
![A vase](upright.jpg)
![A plate](level.jpg)

![A small pot](square.jpg =120x120)

![Throwing a pot](clip.webm)

![The lid rattling](song.wav)

![How a pot is fired](https://www.youtube.com/watch?v=abcdefghijk&t=1m5s)

![The care sheet](care.pdf)

<iframe src="demo.html" title="A timer"></iframe>

## Tables

| Pot | Clay | Litres | Fired | Good for | Care |
| --- | --- | --- | --- | --- | --- |
| Iga | Coarse | 2.5 | 1,200 °C | Rice that has a crust at the bottom | Dry it upside down for a whole night |
| Banko | Fine | 1.8 | 1,150 °C | Soups that stand on the table | Never put it in cold water while hot |

${columns(18, (at) => `Column${at}`)}
${columns(18, () => "---")}
${columns(18, (at) => `${at * 1111}`)}

<details><summary>The secret</summary>

<ruby>米<rt>こめ</rt></ruby>を研ぐ, and then wait.

</details>

[^1]: It converges.
`;

function photo(width, height, hue) {
  const ground = `<rect width="100%" height="100%" fill="hsl(${hue},45%,55%)"/>`;
  const disc = `<circle cx="50%" cy="50%" r="${Math.min(width, height) / 2.2}" fill="hsl(${hue},60%,85%)"/>`;
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}">${ground}${disc}</svg>`;
  return sharp(Buffer.from(svg)).jpeg().toBuffer();
}

/** A second of silence. */
const wav = Buffer.concat([
  Buffer.from("52494646641f000057415645666d74201000000001000100401f0000401f00000100080064617461401f0000", "hex"),
  Buffer.alloc(8000, 128),
]);

/** The files of a blog whose post `pot` holds everything that a post can, and whose post `plain` holds only prose. */
export async function longPostFiles(config = "") {
  return {
    "config.yml": `title: Pots\ndescription: On cooking in clay.\nlogo: articles/logo.svg\n${config}`,
    "articles/logo.svg":
      '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9" width="9" height="9"><path d="M0 2h9c0 8-9 8-9 0z"/></svg>',
    "articles/plain.md": "# Plain\n\nOnly prose.\n",
    "articles/pot/index.md": text,
    "articles/pot/level.jpg": await photo(1800, 1200, 20),
    "articles/pot/upright.jpg": await photo(1000, 1500, 140),
    "articles/pot/square.jpg": await photo(1200, 1200, 210),
    "articles/pot/clip.webm": "",
    "articles/pot/song.wav": wav,
    "articles/pot/care.pdf": "%PDF-1.4\n",
    "articles/pot/demo.html": `<!doctype html><title>Timer</title><p id="out">No script ran.</p>
<script>try { parent.document.title = "Taken"; out.textContent = "It has the blog's rights." } catch { out.textContent = "The timer runs." }</script>`,
  };
}

export const longPostRepo = async (config) => newRepo(await longPostFiles(config));
