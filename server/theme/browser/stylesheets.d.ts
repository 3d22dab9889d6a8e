/** The build gives a stylesheet that a script imports as its text. */
declare module "*.css" {
  const text: string;
  export default text;
}
