// Lets the user choose what to export, see what would leave the device, agree, and then share or save the file.
import { useMutation, useQuery } from '@tanstack/react-query';
import { Download, Share } from 'lucide-react';
import { useDeferredValue, useMemo, useState, type ReactNode } from 'react';
import { episodeIdOf, slugOf } from '../../../shared/corpus/ids.ts';
import {
  buildExport,
  describeExport,
  PRIVATE_TAG_PREFIXES,
  wholeGraph,
  type Library,
  type PlacedGraph,
} from '../../../shared/discovery/exports/document.ts';
import { bytes } from '../../../shared/platform/text/format.ts';
import { db } from '../device/database.ts';
import { useStore } from '../device/hooks.ts';
import { preference } from '../device/preference.ts';
import { Button, Field, Segments, Toggle } from '../ui/controls.tsx';
import { Sheet } from '../ui/sheet.tsx';
import { Failure, Loading, Notice } from '../ui/states.tsx';
import { toastFailure } from '../ui/toast.ts';
import { FORMATS, makeFile, type Format } from './make-file.ts';

const choices = preference('export-privacy', {
  redact: '',
  omitRedacted: false,
  notes: true,
  privateTags: PRIVATE_TAG_PREFIXES.join(', '),
});
const SCOPES = { view: 'This view', all: 'Everything' };

const listOf = (text: string): string[] => text.split(/[\s,]+/).filter(Boolean);

/** Reads the given episodes, or all of them for null, with the records that an export needs. */
async function readLibrary(episodeIds: string[] | null): Promise<Library> {
  const episodes = episodeIds ? await db.episodes.bulkGet(episodeIds) : await db.episodes.toArray();
  const [shows, notes, map] = await Promise.all([db.shows.toArray(), db.notes.toArray(), db.map.toArray()]);
  return { episodes: episodes.filter((episode) => episode !== undefined), shows, notes, map };
}

function save(file: File): void {
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement('a'), { href, download: file.name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * Sharing takes a second tap, since a browser opens its share sheet only just after one and making the file is slow.
 */
function ReadyFile({ file }: { file: File }): ReactNode {
  const share = (): void =>
    void navigator.share({ files: [file] }).catch((error: Error) => error.name === 'AbortError' || toastFailure(error));
  return (
    <>
      <Notice tone="good">
        {file.name} is ready ({bytes(file.size)}).
      </Notice>
      {navigator.canShare?.({ files: [file] }) && (
        <Button kind="primary" icon={Share} onClick={share}>
          Share
        </Button>
      )}
      <Button icon={Download} onClick={() => save(file)}>
        Save
      </Button>
    </>
  );
}

interface Props {
  /** What the graph screen shows. */
  view?: PlacedGraph;
  /** The view is of opened files, so there is no library behind it. */
  viewOnly?: boolean;
  /** When set, only this episode is exported. */
  episodeId?: string;
  onClose: () => void;
}

export default function ExportSheet({ view, viewOnly, episodeId, onClose }: Props): ReactNode {
  const [scope, setScope] = useState<keyof typeof SCOPES>('view');
  const [format, setFormat] = useState<Format>(episodeId ? 'md' : 'html');
  const [covers, setCovers] = useState(false);
  const chosen = useStore(choices);
  const choose = (change: Partial<typeof chosen>): void => choices.set({ ...chosen, ...change });
  const shown = scope === 'view' ? view : undefined;
  const isPicture = format === 'png' || format === 'svg';

  const library = useQuery({
    queryKey: ['export', scope, episodeId],
    queryFn: () =>
      readLibrary(
        episodeId ? [episodeId] : shown ? [...new Set(shown.nodes.flatMap(({ id }) => episodeIdOf(id) ?? []))] : null,
      ),
    gcTime: 0,
    staleTime: Infinity,
    structuralSharing: false,
  });
  const settled = useDeferredValue(chosen);
  const built = useMemo(() => {
    if (!library.data) return null;
    const privacy = {
      ...settled,
      redact: listOf(settled.redact),
      privateTagPrefixes: listOf(settled.privateTags),
      notes: settled.notes && !isPicture,
    };
    // A picture of a whole library has no room for its insights and quotes.
    return buildExport(shown ?? wholeGraph(library.data, !isPicture || Boolean(episodeId)), library.data, privacy);
  }, [library.data, settled, shown, isPicture, episodeId]);

  const file = useMutation({
    mutationFn: ({ document }: NonNullable<typeof built>) => {
      const title = episodeId && slugOf(document.nodes.find(({ id }) => id === episodeId)?.label ?? '');
      const withCover = (library.data?.shows ?? []).filter(
        (show) => show.hasCover && document.nodes.some(({ id }) => id === show.id),
      );
      const coversOf = covers && format === 'html' ? withCover.map(({ id }) => id) : [];
      return makeFile(document, format, title || `earshot-${document.exported_at.slice(0, 10)}`, coversOf);
    },
  });

  if (file.data) {
    return (
      <Sheet title="Export" onClose={onClose}>
        <ReadyFile file={file.data} />
      </Sheet>
    );
  }
  return (
    <Sheet title="Export" onClose={onClose}>
      {view && !viewOnly && <Segments label="What" options={SCOPES} value={scope} onChange={setScope} />}
      {shown && !viewOnly && (
        <p className="muted small">A view has the insights and quotes of its unfolded episodes only.</p>
      )}
      <Field label="Format">
        <select value={format} onChange={(event) => setFormat(event.target.value as Format)}>
          {Object.entries(FORMATS).map(
            ([value, { name }]) =>
              (value !== 'md' || episodeId) && (
                <option key={value} value={value}>
                  {name}
                </option>
              ),
          )}
        </select>
      </Field>
      <div>
        {!isPicture && (
          <Toggle checked={chosen.notes} onChange={(notes) => choose({ notes })}>
            Include my notes
          </Toggle>
        )}
        {format === 'html' && (
          <Toggle checked={covers} onChange={setCovers}>
            Include small covers
          </Toggle>
        )}
        <details>
          <summary>Keep things private</summary>
          <div className="column">
            <Field
              label="Hide these web addresses"
              hint="A host or a whole address; * stands for anything. Separate several with commas."
            >
              <input
                value={chosen.redact}
                placeholder="*.example.org"
                autoCapitalize="none"
                onChange={(event) => choose({ redact: event.target.value })}
              />
            </Field>
            <Toggle checked={chosen.omitRedacted} onChange={(omitRedacted) => choose({ omitRedacted })}>
              Leave out whatever has such an address
            </Toggle>
            <Field label="Leave out tags that start with" hint="Feed passwords and your history are never exported.">
              <input
                value={chosen.privateTags}
                autoCapitalize="none"
                onChange={(event) => choose({ privateTags: event.target.value })}
              />
            </Field>
          </div>
        </details>
      </div>
      {built ? (
        <ul className="card plain-list" aria-label="What will be exported">
          {describeExport(built.summary).map((line) => (
            <li key={line}>{line}</li>
          ))}
        </ul>
      ) : (
        !library.error && <Loading>Counting…</Loading>
      )}
      <Failure error={library.error ?? file.error} />
      <Button
        kind="primary"
        disabled={!built || settled !== chosen}
        busy={file.isPending}
        onClick={() => built && file.mutate(built)}
      >
        Agree and export
      </Button>
    </Sheet>
  );
}
