import { useMutation } from '@tanstack/react-query';
import { Sparkles } from 'lucide-react';
import type { ReactNode } from 'react';
import { api } from '../../common/device/api.ts';
import { QuoteBlock } from '../../common/library/quote.tsx';
import { Button } from '../../common/ui/controls.tsx';
import { Failure } from '../../common/ui/states.tsx';
import type { Finding } from './explore.ts';

/** An answer written by a model. It costs money, so it is written only on a tap. */
export function WrittenAnswer({ question, findings }: { question: string; findings: Finding[] }): ReactNode {
  const evidence = findings.flatMap(({ episode, insight }) =>
    insight.quotes.slice(0, 2).map((quote) => ({ episode, quote })),
  );
  const { data, error, isPending, mutate } = useMutation({
    mutationFn: () =>
      api('POST /api/answers', {
        body: {
          question,
          quoteIds: evidence.map(({ quote }) => quote.id),
        },
      }),
  });
  if (!data) {
    return (
      <>
        <Failure error={error} />
        <Button icon={Sparkles} busy={isPending} onClick={() => mutate()}>
          Write an answer from these quotes
        </Button>
      </>
    );
  }
  return (
    <section className="column" aria-label="Written answer">
      <p dir="auto">{data.text}</p>
      <p className="muted small">Written by a model from these quotes:</p>
      <ol className="explore-sources">
        {data.citations.map((id) => {
          const cited = evidence.find(({ quote }) => quote.id === id);
          return <li key={id}>{cited && <QuoteBlock episode={cited.episode} quote={cited.quote} />}</li>;
        })}
      </ol>
    </section>
  );
}
