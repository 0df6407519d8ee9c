const SPELT_OUT: Record<string, string> = { mr: 'mister', alright: 'all right', yknow: 'you know', gonna: 'going to' };

/** Case, punctuation, a transcriber's marks, "uh" and "um" do not count, nor do a few spellings of the same sound. */
const wordsOf = (text: string) =>
  (
    text
      .toLowerCase()
      .replace(/\[.*?\]|<.*?>/g, ' ')
      .match(/[\p{L}\p{N}']+/gu) ?? []
  ).flatMap((word) => (/^u[hm]$/.test(word) ? [] : (SPELT_OUT[word] ?? word).split(' ')));

/** The words that are wrong, missing or added, for each hundred of the reference. */
export function wordErrors(reference: string, heard: string): number {
  const [right, given] = [wordsOf(reference), wordsOf(heard)];
  let row = [...given.keys(), given.length];
  for (const [index, word] of right.entries()) {
    const next = [index + 1];
    for (const [at, other] of given.entries()) {
      next.push(Math.min(row[at]! + Number(word !== other), row[at + 1]! + 1, next[at]! + 1));
    }
    row = next;
  }
  return (row.at(-1)! / right.length) * 100;
}
