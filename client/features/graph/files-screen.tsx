// Shows graph files that are read on this device. The screen needs no relay and no pairing, and stores nothing.
import { useMutation } from '@tanstack/react-query';
import { FileJson, FolderOpen, RefreshCw, X } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { paths } from '../../../shared/platform/paths.ts';
import { count } from '../../../shared/platform/text/format.ts';
import { useChangeQuery } from '../../common/navigation/subject.ts';
import { IconButton } from '../../common/ui/controls.tsx';
import { Screen } from '../../common/ui/screen.tsx';
import { Empty, Failure, Loading, Notice } from '../../common/ui/states.tsx';
import { Explorer } from './explorer.tsx';
import { newGraphState, NO_LENS, useExploring, type Exploring } from './exploring.ts';
import type { MenuItem } from './panels/menu-sheet.tsx';
import { Connections, describe } from './panels/node-row.tsx';
import { fromDrop, fromInput } from './sources/picking.ts';
import { readFiles, type Opened, type Picked } from './sources/read-files.ts';
import type { Source } from './sources/source.ts';
import { useFiles } from './sources/use-files.ts';

const TITLE = 'Files';

function Refused({ opened: { refused, read } }: { opened: Opened }): ReactNode {
  if (refused.length === 0) return null;
  return (
    <details className="graph-refused tone-warn" open>
      <summary>
        {count(refused.length, 'file')} could not be read{read > 0 && `; ${read} loaded`}
      </summary>
      {/* oxlint-disable-next-line jsx-a11y/no-noninteractive-tabindex -- it scrolls */}
      <ul className="plain-list" tabIndex={0}>
        {refused.map(({ path, cause }, index) => (
          <li key={index}>
            <b>{path}</b>: {cause}
          </li>
        ))}
      </ul>
    </details>
  );
}

/** A node's details, shown here because the app's subject sheet knows only the corpus. */
function NodeDetails({ exploring }: { exploring: Exploring }): ReactNode {
  const node = exploring.picture.find(exploring.lens.subject);
  if (!node) return null;
  return (
    <aside className="graph-details" aria-label="Details" key={node.id}>
      <div className="row">
        <div className="grow">
          <p className="muted small graph-sentence">{describe(node)}</p>
          <h2 dir="auto">{node.label}</h2>
        </div>
        <IconButton icon={X} label="Close" onClick={() => exploring.pick(null)} />
      </div>
      <Connections id={node.id} exploring={exploring} />
    </aside>
  );
}

function FilesGraph({ source, opened, menu }: { source: Source; opened: Opened; menu: MenuItem[] }): ReactNode {
  const [graphState] = useState(() => newGraphState('node'));
  const exploring = useExploring(source, graphState);
  return (
    <Explorer
      exploring={exploring}
      title={TITLE}
      back={paths.graph()}
      menu={menu}
      viewOnly
      above={<Refused opened={opened} />}
      below={<NodeDetails exploring={exploring} />}
    />
  );
}

function OpenedFiles({ opened, onClose }: { opened: Opened; onClose: () => void }): ReactNode {
  const [seed, setSeed] = useState(0);
  const source = useFiles(opened, seed);
  const menu = [
    {
      icon: FolderOpen,
      label: 'Open other files',
      hint: `${count(opened.read, 'file is', 'files are')} open`,
      run: onClose,
    },
    {
      icon: RefreshCw,
      label: 'Lay out anew',
      hint: 'Tries another arrangement of the islands',
      run: () => setSeed(seed + 1),
    },
  ];
  if (source) return <FilesGraph source={source} opened={opened} menu={menu} />;
  return (
    <Screen title={TITLE} back={paths.graph()}>
      <Loading>Drawing the map…</Loading>
    </Screen>
  );
}

function Pickers({ onPick }: { onPick: (picked: Picked[]) => void }): ReactNode {
  const picker = (label: string, kind: string, more: object): ReactNode => (
    <label className={`button graph-picker ${kind}`}>
      {label}
      <input
        className="unseen"
        type="file"
        multiple
        {...more}
        onChange={({ target }) => {
          onPick(fromInput(target.files));
          target.value = '';
        }}
      />
    </label>
  );
  return (
    <div className="row">
      {picker('Choose files', 'primary', { accept: '.json,application/json' })}
      {picker('Choose a folder', '', { webkitdirectory: '' })}
    </div>
  );
}

export default function FilesScreen(): ReactNode {
  const [progress, setProgress] = useState('');
  const changeQuery = useChangeQuery();
  const {
    data: opened,
    mutate: open,
    error,
    isPending,
    reset,
    submittedAt,
  } = useMutation({
    mutationFn: async (picked: Picked[] | Promise<Picked[]>) => {
      changeQuery({ ...NO_LENS, node: null }, { replace: true });
      return readFiles(await picked, (done, total) => done % 20 === 0 && setProgress(`${done + 1} of ${total}`));
    },
    gcTime: 0,
  });
  useEffect(() => {
    const left = new AbortController();
    const take = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      if (event.type === 'drop') open(fromDrop(event.dataTransfer));
    };
    for (const name of ['dragover', 'drop'] as const) addEventListener(name, take, { signal: left.signal });
    return () => left.abort();
  }, [open]);

  if (opened?.graph.nodes.length) return <OpenedFiles key={submittedAt} opened={opened} onClose={reset} />;
  return (
    <Screen title={TITLE} back={paths.graph()}>
      {isPending ? (
        <Loading>Reading file {progress}…</Loading>
      ) : (
        <Empty icon={FileJson} title="Open graph files" action={<Pickers onPick={open} />}>
          Choose or drop podcast_scraper’s gi.json files (insights and quotes) and kg.json files (topics and people), a
          folder of them, or a JSON export from Earshot. They never leave this device.
        </Empty>
      )}
      <Failure error={error} />
      {opened && <Refused opened={opened} />}
      {opened?.refused.length === 0 && (
        <Notice tone="warn">There was no gi.json, kg.json or export among those files.</Notice>
      )}
    </Screen>
  );
}
