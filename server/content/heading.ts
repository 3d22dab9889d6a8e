/** One entry of a text's contents. */
export interface Heading {
  readonly level: number;
  readonly id: string;
  readonly text: string;
}
