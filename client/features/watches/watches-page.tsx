import { useMutation } from '@tanstack/react-query';
import { Eye, Hash, Plus, Quote, Trash2, User, type LucideIcon } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Link } from 'react-router';
import type { Watch } from '../../../shared/contract/watches.ts';
import { MAX_WATCH_LENGTH } from '../../../shared/discovery/watch.ts';
import { paths } from '../../../shared/platform/paths.ts';
import { pathOf } from '../../../shared/platform/request.ts';
import { ago, count } from '../../../shared/platform/text/format.ts';
import { act, discardAction } from '../../common/device/actions.ts';
import { db } from '../../common/device/database.ts';
import { useActions } from '../../common/device/hooks.ts';
import { useLiveQuery } from '../../common/device/live-query.ts';
import { Button, Field, IconButton, Segments } from '../../common/ui/controls.tsx';
import { Section } from '../../common/ui/screen.tsx';
import { Empty, Failure, Loading } from '../../common/ui/states.tsx';
import { toastFailure } from '../../common/ui/toast.ts';
import './watches.css';

type Wanted = Pick<Watch, 'kind' | 'text'>;

const NAMES: Record<Watch['kind'], string> = { topic: 'Topic', person: 'Person', phrase: 'Phrase' };
const KINDS: Record<Watch['kind'], { Icon: LucideIcon; colour: string; example: string; hint: string }> = {
  topic: {
    Icon: Hash,
    colour: 'var(--kind-topic)',
    example: 'heat pumps',
    hint: 'Found in the singular or the plural.',
  },
  person: {
    Icon: User,
    colour: 'var(--kind-person)',
    example: 'Ada Lovelace',
    hint: 'Found as a host, as a guest or when named.',
  },
  phrase: {
    Icon: Quote,
    colour: 'var(--kind-quote)',
    example: 'back to the office',
    hint: 'Found as these exact words, in this order.',
  },
};

function NewWatch(): ReactNode {
  const [kind, setKind] = useState<Watch['kind']>('topic');
  const [text, setText] = useState('');
  const add = useMutation({
    mutationFn: (body: Wanted) => act('POST /api/watches', { kind: 'watch', label: `Watch ${body.text}`, body }),

    onMutate: () => setText(''),
    onError: (_, body) => setText((typed) => typed || body.text),
  });
  return (
    <form
      className="card column"
      onSubmit={(event) => {
        event.preventDefault();
        add.mutate({ kind, text: text.trim() });
      }}
    >
      <Segments label="Kind of watch" options={NAMES} value={kind} onChange={setKind} />
      <Field label={`${NAMES[kind]} to watch`} hint={KINDS[kind].hint}>
        <input
          value={text}
          dir="auto"
          maxLength={MAX_WATCH_LENGTH}
          placeholder={KINDS[kind].example}
          enterKeyHint="done"
          onChange={(event) => setText(event.target.value)}
        />
      </Field>
      <Failure error={add.error} />
      <Button kind="primary" type="submit" icon={Plus} disabled={!text.trim()}>
        Watch
      </Button>
    </form>
  );
}

function Row({
  watch,
  onRemove,
  children,
}: {
  watch: Wanted;
  onRemove: () => Promise<unknown>;
  children: ReactNode;
}): ReactNode {
  const { Icon, colour } = KINDS[watch.kind];
  return (
    <li className="item">
      <Icon size={20} color={colour} aria-label={NAMES[watch.kind]} role="img" />
      {children}
      <IconButton
        icon={Trash2}
        label={`Stop watching ${watch.text}`}
        onClick={() => void onRemove().catch(toastFailure)}
      />
    </li>
  );
}

function Words({ text, children }: { text: string; children: ReactNode }): ReactNode {
  return (
    <span className="grow column tight">
      <strong dir="auto">{text}</strong>
      <span className="muted small clamp">{children}</span>
    </span>
  );
}

export default function WatchesPage(): ReactNode {
  const stored = useLiveQuery(() => db.watches.toArray());
  const waiting = useActions('watch').filter(({ refusal }) => !refusal);
  if (!stored) return <Loading />;
  const watches = stored
    .filter(
      (watch) => !waiting.some(({ path }) => path === pathOf('DELETE /api/watches/:id', { params: { id: watch.id } })),
    )
    .sort((a, b) => b.createdAt.localeCompare(a.createdAt));
  const unsent = waiting
    .flatMap(({ key, method, body }) => (method === 'POST' ? { key, ...(body as Wanted) } : []))
    .filter(({ kind, text }) => !watches.some((watch) => watch.kind === kind && watch.text === text));
  const stop = (watch: Watch): Promise<unknown> =>
    act('DELETE /api/watches/:id', { kind: 'watch', label: `Stop watching ${watch.text}`, params: { id: watch.id } });
  return (
    <>
      <NewWatch />
      {watches.length + unsent.length === 0 ? (
        <Empty icon={Eye} title="Nothing is watched yet">
          When a new episode mentions something you watch, you get a push with the quote. You can also tap Watch on any
          topic or person.
        </Empty>
      ) : (
        <Section title="Watching">
          <ul className="list">
            {unsent.map((watch) => (
              <Row key={watch.key} watch={watch} onRemove={() => discardAction(watch.key)}>
                <Words text={watch.text}>Starts when the relay has it</Words>
              </Row>
            ))}
            {watches.map((watch) => (
              <Row key={watch.id} watch={watch} onRemove={() => stop(watch)}>
                <Link className="watch-link grow row" to={watch.latest?.link ?? paths.search(watch.text)}>
                  <Words text={watch.text}>
                    {watch.latest
                      ? `${count(watch.matches, 'episode')} · latest ${ago(watch.latest.at)}, in “${watch.latest.title}”`
                      : 'No new mention yet'}
                  </Words>
                </Link>
              </Row>
            ))}
          </ul>
        </Section>
      )}
    </>
  );
}
