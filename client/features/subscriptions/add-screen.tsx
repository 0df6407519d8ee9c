// The screen that turns pasted or shared text into a job.
import { Lock, Podcast } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link, Navigate, useLocation } from 'react-router';
import { linksIn, wordsIn } from '../../../shared/corpus/feeds/pasted.ts';
import { parseAddress } from '../../../shared/platform/addresses/address.ts';
import { paths } from '../../../shared/platform/paths.ts';
import { useIsOperator } from '../../common/device/hooks.ts';
import { Screen } from '../../common/ui/screen.tsx';
import { Empty, Notice } from '../../common/ui/states.tsx';
import { AboutPage } from './about-page.tsx';
import { DirectorySearch } from './directory-search.tsx';
import { PasteBox } from './paste-box.tsx';
import { Previews } from './previews.tsx';
import './feeds.css';

function Invitation(): ReactNode {
  return (
    <>
      <PasteBox />
      <Empty
        icon={Podcast}
        title="Which show?"
        action={
          <Link className="button quiet" to={paths.settings('feeds')}>
            Import from another app
          </Link>
        }
      >
        Paste its feed, its Apple Podcasts link or its web page, or type its name.
      </Empty>
    </>
  );
}

function Adding({ text, links }: { text: string; links: string[] }): ReactNode {
  if (!useIsOperator()) {
    return (
      <Empty icon={Lock} title="This device can only read">
        Send the link to whoever runs this relay, and they can add the show.
      </Empty>
    );
  }
  if (links.length > 0) return <Previews text={text} links={links} />;
  if (!text.trim()) return <Invitation />;
  return (
    <>
      <Notice>That is not a link. If it is a show’s name, search for it.</Notice>
      <DirectorySearch words={wordsIn(text)} />
    </>
  );
}

export default function AddScreen(): ReactNode {
  const { search, state, key } = useLocation();
  // Android puts a shared link in any of these parameters. They leave the URL at once, as a link may be a private
  // feed's.
  const shared = ['url', 'text', 'title'].flatMap((name) => new URLSearchParams(search).get(name) || []);
  if (shared.length > 0) return <Navigate replace to={paths.add()} state={{ text: [...new Set(shared)].join('\n') }} />;

  const text = (state as { text?: string } | null)?.text ?? '';
  const links = linksIn(text);
  const [first = ''] = links;
  if (parseAddress(first)) return <Navigate replace to={paths.open(first)} />;
  const isAbout = first.startsWith('about:');
  return (
    <Screen title={isAbout ? 'Kinds of address' : 'Add a show'} back={paths.home()}>
      {isAbout ? <AboutPage address={first} /> : <Adding key={key} text={text} links={links} />}
    </Screen>
  );
}
