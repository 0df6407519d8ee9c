// Groups spans of speech into the pieces that the model hears at once. A short piece lacks context, a long one makes
// the model skip or loop, and a cut anywhere but in a pause loses a word.

/** From and to, in seconds. */
export type Span = [start: number, end: number];

/** Spans that follow each other. There is always at least one. */
export type Piece = Span[];

const LONGEST_PIECE = 15;
const BEST_PIECE = 9;
/** A gap longer than this may hold music, over which the model invents words. */
const LONGEST_GAP = 2;

export const startOf = (piece: Piece): number => piece[0]![0];
export const endOf = (piece: Piece): number => piece.at(-1)![1];
export const spokenSecondsOf = (piece: Piece): number => piece.reduce((sum, [start, end]) => sum + end - start, 0);

/** Gives the quietest moment in a span. */
export type FindBreath = (span: Span) => number;

function atBreath([start, end]: Span, findBreath: FindBreath): [Span, Span] {
  const quarter = (end - start) / 4;
  const breath = findBreath([start + quarter, end - quarter]);
  return [
    [start, breath],
    [breath, end],
  ];
}

function shortened(span: Span, findBreath: FindBreath): Span[] {
  if (span[1] - span[0] <= LONGEST_PIECE) return [span];
  return atBreath(span, findBreath).flatMap((half) => shortened(half, findBreath));
}

const costOfCut = (gap: number): number => 2 * Math.exp(-gap / 0.3);
const costOfLength = (seconds: number): number => (seconds / BEST_PIECE - 1) ** 2;

/** The grouping whose cuts and lengths cost least in all. */
export function piecesOf(found: Span[], findBreath: FindBreath): Piece[] {
  const spans = found.flatMap((span) => shortened(span, findBreath));
  const gapBefore = (index: number): number => spans[index]![0] - (spans[index - 1]?.[1] ?? -Infinity);
  const best = [{ cost: 0, first: 0 }];
  for (const [last, [, end]] of spans.entries()) {
    let choice = { cost: Infinity, first: last };
    for (let first = last; end - spans[first]![0] <= LONGEST_PIECE; first--) {
      const cost = best[first]!.cost + costOfCut(gapBefore(first)) + costOfLength(end - spans[first]![0]);
      if (cost < choice.cost) choice = { cost, first };
      if (gapBefore(first) > LONGEST_GAP) break;
    }
    best.push(choice);
  }
  const pieces: Piece[] = [];
  for (let next = spans.length; next > 0; next = best[next]!.first)
    pieces.unshift(spans.slice(best[next]!.first, next));
  return pieces;
}

/** A piece in two, cut at its longest pause, or else at a breath. */
export function halvesOf(piece: Piece, findBreath: FindBreath): [Piece, Piece] {
  const spans = piece.length > 1 ? piece : atBreath(piece[0]!, findBreath);
  const gaps = spans.slice(1).map(([start], index) => start - spans[index]![1]);
  const cut = gaps.indexOf(Math.max(...gaps)) + 1;
  return [spans.slice(0, cut), spans.slice(cut)];
}
