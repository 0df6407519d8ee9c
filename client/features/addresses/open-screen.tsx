import { useQuery } from '@tanstack/react-query';
import { Link2Off } from 'lucide-react';
import type { ReactNode } from 'react';
import { Navigate, useSearchParams } from 'react-router';
import { paths } from '../../../shared/platform/paths.ts';
import { protocols } from '../../common/device/protocols.ts';
import { Screen } from '../../common/ui/screen.tsx';
import { Empty } from '../../common/ui/states.tsx';

export default function OpenScreen(): ReactNode {
  const address = useSearchParams()[0].get('address') ?? '';
  const { data } = useQuery({
    queryKey: ['open', address],
    queryFn: () => protocols.resolve(address, { askedBy: 'operator' }),
  });
  if (!data) return null;
  // The add screen also shows documents, such as `about:protocols`.
  if (data.ok) return <Navigate to={data.content.kind === 'route' ? data.content.path : paths.add(address)} replace />;
  return (
    <Screen title="Open" back={paths.home()}>
      <Empty icon={Link2Off} title="This link cannot be opened">
        {data.failure.message}
      </Empty>
    </Screen>
  );
}
