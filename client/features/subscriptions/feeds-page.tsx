// The Subscriptions page in Settings.
import { useMutation } from '@tanstack/react-query';
import { ChevronRight, Download, Plus, Rss, Upload } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Link } from 'react-router';
import type { Subscription } from '../../../shared/contract/subscriptions.ts';
import { FAILING_AFTER } from '../../../shared/corpus/feeds/following.ts';
import { writeOpml } from '../../../shared/corpus/feeds/write-opml.ts';
import { paths } from '../../../shared/platform/paths.ts';
import { ago, count } from '../../../shared/platform/text/format.ts';
import { api } from '../../common/device/api.ts';
import { db } from '../../common/device/database.ts';
import { useLiveQuery } from '../../common/device/live-query.ts';
import { loadPicked } from '../../common/device/protocols.ts';
import { Button } from '../../common/ui/controls.tsx';
import { Section } from '../../common/ui/screen.tsx';
import { ShowCover } from '../../common/ui/show-cover.tsx';
import { Badge, Empty, Failure, Loading } from '../../common/ui/states.tsx';
import { ImportSheet } from './import-sheet.tsx';
import { ShowSheet, type ListedShow } from './show-sheet.tsx';
import './feeds.css';

async function listShows(): Promise<ListedShow[]> {
  const subscriptions = new Map((await db.subscriptions.toArray()).map((one) => [one.id, one]));
  const others = (await db.shows.toArray()).filter(({ id }) => !subscriptions.has(id));
  const shows = [...subscriptions.values(), ...others].map(async ({ id, title, url }) => {
    const subscription = subscriptions.get(id);
    const inLibrary = new Set(await db.cards.where({ feedId: id }).primaryKeys());
    const waiting = subscription?.waiting.filter((episode) => !inLibrary.has(episode.id)).map(({ key }) => key) ?? [];
    return { id, title, url, subscription, episodes: inLibrary.size, waiting };
  });
  return (await Promise.all(shows)).sort((a, b) => a.title.localeCompare(b.title));
}

function Health({ subscription, waiting }: { subscription: Subscription; waiting: number }): ReactNode {
  if (subscription.paused) return <Badge>Paused</Badge>;
  if (subscription.failures >= FAILING_AFTER) return <Badge tone="bad">Failing</Badge>;
  if (subscription.failures > 0) return <Badge tone="warn">Check failed</Badge>;
  return waiting > 0 && <Badge tone="accent">{waiting} new</Badge>;
}

function ShowList({ shows, onOpen }: { shows: ListedShow[]; onOpen: (id: string) => void }): ReactNode {
  return (
    <ul className="list">
      {shows.map(({ id, title, subscription, episodes, waiting }) => (
        <li key={id}>
          <button type="button" className="item" onClick={() => onOpen(id)}>
            <ShowCover id={id} title={title} />
            <span className="grow column tight">
              <strong className="clamp" dir="auto">
                {title}
              </strong>
              <span className="muted small one-line">
                {count(episodes, 'episode')}
                {subscription && ` · checked ${ago(subscription.checkedAt)}`}
              </span>
            </span>
            {subscription && <Health subscription={subscription} waiting={waiting.length} />}
            <ChevronRight size={18} color="var(--muted)" aria-hidden />
          </button>
        </li>
      ))}
    </ul>
  );
}

function ImportAndExport({ subscriptions }: { subscriptions: Subscription[] }): ReactNode {
  const importing = useMutation({
    mutationFn: async (file: File) => api('POST /api/imports', { body: await loadPicked(file) }),
  });
  const hidden = subscriptions.filter(({ isPrivate }) => isPrivate).length;
  const save = (): void => {
    const href = URL.createObjectURL(new Blob([writeOpml(subscriptions)], { type: 'text/x-opml' }));
    Object.assign(document.createElement('a'), { href, download: 'earshot.opml' }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  };
  return (
    <Section title="Import and export">
      <div className="card column">
        <p className="muted small">
          Most podcast apps export and import their list of shows as an OPML file.
          {hidden > 0 && ` An export leaves out the address of ${count(hidden, 'private feed')}.`}
        </p>
        <Failure error={importing.error} />
        <div className="row wrap">
          <label className="button">
            {importing.isPending ? <span className="spinner" /> : <Upload size={18} aria-hidden />}
            Import a file
            {/* No `accept`: iOS greys out .opml files when it is set. */}
            <input
              type="file"
              className="unseen"
              onChange={({ target }) => {
                if (target.files?.[0]) importing.mutate(target.files[0]);
                target.value = '';
              }}
            />
          </label>
          <Button icon={Download} disabled={subscriptions.length === 0} onClick={save}>
            Export
          </Button>
        </div>
      </div>
      {importing.data && <ImportSheet imported={importing.data} onClose={importing.reset} />}
    </Section>
  );
}

export default function FeedsPage(): ReactNode {
  const shows = useLiveQuery(listShows);
  const [openId, setOpenId] = useState<string | null>(null);
  if (!shows) return <Loading />;
  const followed = shows.filter(({ subscription }) => subscription);
  const others = shows.filter(({ subscription }) => !subscription);
  const open = shows.find(({ id }) => id === openId);
  const add = (
    <Link className="button" to={paths.add()}>
      <Plus size={18} aria-hidden />
      Add a show
    </Link>
  );
  return (
    <>
      {followed.length === 0 ? (
        <Empty icon={Rss} title="You follow no shows yet" action={add}>
          Earshot checks each show that you add for new episodes.
        </Empty>
      ) : (
        <Section title="Following" action={add}>
          <ShowList shows={followed} onOpen={setOpenId} />
        </Section>
      )}
      {others.length > 0 && (
        <Section title="In your library, not followed">
          <ShowList shows={others} onOpen={setOpenId} />
        </Section>
      )}
      <ImportAndExport subscriptions={followed.flatMap(({ subscription }) => subscription ?? [])} />
      {open && <ShowSheet show={open} onClose={() => setOpenId(null)} />}
    </>
  );
}
