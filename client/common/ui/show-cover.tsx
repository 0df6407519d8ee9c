import type { ReactNode } from 'react';
import { pathOf } from '../../../shared/platform/request.ts';
import { db } from '../device/database.ts';
import { useLiveQuery } from '../device/live-query.ts';
import { Cover } from './cover.tsx';

/** The cover of a show in the corpus. */
export function ShowCover({ id, title, size }: { id: string | null; title: string; size?: number }): ReactNode {
  const show = useLiveQuery(() => db.shows.get(id ?? ''), [id]);
  return (
    <Cover
      title={title}
      size={size}
      src={show?.hasCover ? pathOf('GET /api/covers/:id', { params: { id: show.id } }) : null}
    />
  );
}
