// Lets the user choose among the shows of an OPML file, and shows the result for each.
import { useState, type ReactNode } from 'react';
import type { Imported } from '../../../shared/contract/previews.ts';
import { siteOf } from '../../../shared/corpus/feeds/pasted.ts';
import { messageOf } from '../../../shared/platform/problem.ts';
import { count } from '../../../shared/platform/text/format.ts';
import { newKey } from '../../common/device/actions.ts';
import { api } from '../../common/device/api.ts';
import { Button, Segments, Toggle } from '../../common/ui/controls.tsx';
import { Sheet } from '../../common/ui/sheet.tsx';
import { Badge, Notice } from '../../common/ui/states.tsx';

const AT_ONCE = 3;
const AMOUNTS = { 0: 'None', 1: 'Newest', 5: 'Newest 5' } as Record<string, string>;

type Entry = Imported['feeds'][number];
type Result = 'pending' | 'added' | { error: string };

function Row({
  entry,
  result,
  isChosen,
  onChoose,
}: {
  entry: Entry;
  result: Result | undefined;
  isChosen: boolean;
  onChoose: (isChosen: boolean) => void;
}): ReactNode {
  return (
    <Toggle checked={isChosen} disabled={typeof result === 'string'} onChange={onChoose}>
      <span className="row">
        <span className="grow column tight">
          <span className="clamp" dir="auto">
            {entry.title}
          </span>
          {typeof result === 'object' ? (
            <span className="small feeds-trouble">{result.error}</span>
          ) : (
            <span className="muted small one-line">{siteOf(entry.url)}</span>
          )}
        </span>
        {result === 'pending' && <span className="spinner" />}
        {result === 'added' && <Badge tone="good">Added</Badge>}
        {!result && entry.followed && <Badge>Following</Badge>}
      </span>
    </Toggle>
  );
}

export function ImportSheet({ imported, onClose }: { imported: Imported; onClose: () => void }): ReactNode {
  const { feeds, skipped } = imported;
  const [chosen, setChosen] = useState(() => new Set(feeds.filter(({ followed }) => !followed)));
  const [amount, setAmount] = useState('0');
  const [results, setResults] = useState(new Map<Entry, Result>());
  const [batch] = useState(newKey);
  const having = (test: (result: Result) => boolean): number => [...results.values()].filter(test).length;
  const [pending, added] = [having((one) => one === 'pending'), having((one) => one === 'added')];
  const failed = results.size - pending - added;
  const left = feeds.filter((entry) => chosen.has(entry) && results.get(entry) !== 'added');

  const add = (entry: Entry): Promise<unknown> => {
    const [{ input }, maxEpisodes] = [entry, Number(amount)];
    // Trying again after a lost reply must not start a second job.
    const headers = { 'Idempotency-Key': `${batch}-${feeds.indexOf(entry)}-${amount}` };
    return maxEpisodes > 0
      ? api('POST /api/jobs', { body: { input, maxEpisodes }, headers })
      : api('POST /api/feeds', { body: { input } });
  };
  const addAll = (): void => {
    const queue = [...left];
    setResults(new Map([...results, ...left.map((entry) => [entry, 'pending'] as const)]));
    const work = async (): Promise<void> => {
      const entry = queue.shift();
      if (!entry) return;
      const result = await add(entry).then<Result, Result>(
        () => 'added',
        (error) => ({ error: messageOf(error) }),
      );
      setResults((before) => new Map(before).set(entry, result));
      return work();
    };
    for (let worker = 0; worker < AT_ONCE; worker++) void work();
  };
  const choose = (entry: Entry, isChosen: boolean): void =>
    setChosen(new Set(feeds.filter((one) => (one === entry ? isChosen : chosen.has(one)))));

  return (
    <Sheet title={`${count(feeds.length, 'show')} in this file`} onClose={onClose}>
      <div className="field">
        <span>Episodes to add now from each</span>
        <Segments label="Episodes to add now from each" options={AMOUNTS} value={amount} onChange={setAmount} />
      </div>
      <p className="muted small">
        {amount === '0'
          ? 'The shows are followed from now on, which costs nothing.'
          : 'With a paid model or stack these cost money, up to your daily budget. Add a show by itself to see an estimate.'}
      </p>
      {results.size > 0 && (
        <Notice tone={pending > 0 ? 'plain' : failed > 0 ? 'warn' : 'good'}>
          {count(added, 'show')} added{failed > 0 && `, ${failed} failed`}
          {pending > 0 && `, ${pending} to go. Keep the app open`}.
        </Notice>
      )}
      <div className="row apart">
        <Button kind="quiet" onClick={() => setChosen(new Set(chosen.size > 0 ? [] : feeds))}>
          {chosen.size > 0 ? 'Select none' : 'Select all'}
        </Button>
        <Button kind="primary" busy={pending > 0} disabled={left.length === 0} onClick={addAll}>
          {left.length > 0 ? `Add ${count(left.length, 'show')}` : 'Add'}
        </Button>
      </div>
      <ul className="list" aria-label="Shows in the file">
        {feeds.map((entry, index) => (
          <li key={index} className="feeds-entry">
            <Row
              entry={entry}
              result={results.get(entry)}
              isChosen={chosen.has(entry)}
              onChoose={(is) => choose(entry, is)}
            />
          </li>
        ))}
        {skipped.map(({ title, reason }, index) => (
          <li key={`skipped-${index}`} className="feeds-entry column tight">
            <span className="clamp">{title}</span>
            <span className="small feeds-trouble">{reason}</span>
          </li>
        ))}
      </ul>
    </Sheet>
  );
}
