declare module "aasvg/text2svg.js" {
  export function diagramToSVG(diagram: string, options: object): string;
}
