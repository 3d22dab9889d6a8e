/** A copy in one piece. A string cut from a long text, or joined from many, otherwise keeps all of them in memory. */
export function detached(text: string): string {
  return ` ${text}`.slice(1);
}
