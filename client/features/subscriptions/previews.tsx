// Asks the relay to preview some links, and shows the next step for each kind of answer.
import { useQuery } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { useLocation } from 'react-router';
import type { Login } from '../../../shared/contract/previews.ts';
import type { ProblemCode } from '../../../shared/contract/problems.ts';
import { wordsIn } from '../../../shared/corpus/feeds/pasted.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import { count } from '../../../shared/platform/text/format.ts';
import { isUnreachable } from '../../common/device/api.ts';
import { relayQuery } from '../../common/device/queries.ts';
import { Button, Field } from '../../common/ui/controls.tsx';
import { Failure, Loading, Notice } from '../../common/ui/states.tsx';
import { AddLater } from './add-later.tsx';
import { DirectorySearch } from './directory-search.tsx';
import { PasteBox } from './paste-box.tsx';
import { PreviewCard } from './preview-card.tsx';

const WANT_A_LOGIN: ProblemCode[] = ['needs-password', 'wrong-password'];
const WANT_A_SEARCH: ProblemCode[] = ['no-public-feed', 'not-in-directory', 'web-page'];

function LoginForm({ error, onSubmit }: { error: Problem; onSubmit: (login: Login) => void }): ReactNode {
  const [login, setLogin] = useState<Login>({ user: '', password: '' });
  return (
    <form
      className="card column"
      onSubmit={(event) => {
        event.preventDefault();
        onSubmit(login);
      }}
    >
      <Notice tone={error.code === 'wrong-password' ? 'bad' : 'plain'}>{error.message}</Notice>
      <Field label="User name">
        <input
          required
          autoCapitalize="none"
          autoComplete="off"
          value={login.user}
          onChange={(event) => setLogin({ ...login, user: event.target.value })}
        />
      </Field>
      <Field label="Password" hint="Your relay keeps it, and sends it only to this feed’s own site.">
        <input
          type="password"
          autoComplete="off"
          value={login.password}
          onChange={(event) => setLogin({ ...login, password: event.target.value })}
        />
      </Field>
      <Button kind="primary" type="submit">
        Open the feed
      </Button>
    </form>
  );
}

export function Previews({ text, links }: { text: string; links: string[] }): ReactNode {
  const [login, setLogin] = useState<Login>();
  const isSearching = Boolean((useLocation().state as { asked?: string } | null)?.asked);
  const { data, error, refetch } = useQuery({
    ...relayQuery('POST /api/previews', { body: { input: links.join('\n'), login } }),
    enabled: !isSearching,
    staleTime: Infinity,
    gcTime: 0,
    refetchOnWindowFocus: false,
  });
  const search = <DirectorySearch words={wordsIn(text)} />;
  if (isSearching) return search;
  if (isUnreachable(error)) return <AddLater links={links} retry={refetch} />;
  if (error instanceof Problem && WANT_A_LOGIN.includes(error.code) && links.length === 1) {
    return <LoginForm error={error} onSubmit={setLogin} />;
  }
  if (error) {
    const wantsSearch = error instanceof Problem && WANT_A_SEARCH.includes(error.code);
    return (
      <>
        <Failure error={error} retry={wantsSearch ? undefined : refetch} />
        {wantsSearch ? search : <PasteBox />}
      </>
    );
  }
  if (!data) return <Loading>Reading {links.length > 1 ? count(links.length, 'link') : 'the feed'}…</Loading>;
  return (
    <>
      {data.failures.map(({ site, detail }, index) => (
        <Notice key={index} tone="warn">
          One link was left out{detail.includes(site) ? '' : ` (${site})`}. {detail}
        </Notice>
      ))}
      {data.feeds.map((feed, index) => (
        <PreviewCard key={index} feed={feed} isAlone={data.feeds.length === 1} />
      ))}
    </>
  );
}
