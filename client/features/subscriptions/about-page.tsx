import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { Capability } from '../../../shared/platform/protocols/capabilities.ts';
import { load } from '../../common/device/protocols.ts';
import { Failure } from '../../common/ui/states.tsx';

/** Shows the `about:protocols` page. */
export function AboutPage({ address }: { address: string }): ReactNode {
  const { data, error } = useQuery({
    queryKey: ['about', address],
    queryFn: async () => JSON.parse((await (await load(address)).text()) || '[]') as Capability[],
  });
  return (
    <>
      <Failure error={error} />
      {data?.map(({ id, schemes, lane, packaging, hosts, requirements, degradation }) => (
        <section key={id} className="card column" aria-label={id}>
          <h2>{schemes.map((scheme) => `${scheme}:`).join(' ')}</h2>
          <dl className="feeds-facts small">
            <dt>Lane</dt>
            <dd>{lane}</dd>
            <dt>Packaging</dt>
            <dd>{packaging}</dd>
            <dt>Works on</dt>
            <dd>{hosts.join(', ')}</dd>
            <dt>Needs</dt>
            <dd>{requirements.join('; ') || 'nothing'}</dd>
            <dt>Limits</dt>
            <dd>{degradation}</dd>
          </dl>
        </section>
      ))}
    </>
  );
}
