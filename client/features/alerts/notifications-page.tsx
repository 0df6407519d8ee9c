// The push check-up, which covers this device step by step and then every other device.
import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { Bell, BellOff, Check, Minus, Send, X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Filter } from '../../../shared/contract/channels.ts';
import type { PushCheckup } from '../../../shared/contract/push.ts';
import { ago } from '../../../shared/platform/text/format.ts';
import { api } from '../../common/device/api.ts';
import { useStore } from '../../common/device/hooks.ts';
import { useLiveQuery } from '../../common/device/live-query.ts';
import { readPushState } from '../../common/device/push-subscription.ts';
import { listQuery } from '../../common/device/queries.ts';
import { isApplePhone, isInstalled } from '../../common/device/session.ts';
import { Button } from '../../common/ui/controls.tsx';
import { Section } from '../../common/ui/screen.tsx';
import { Badge, Failure, Loading, Notice } from '../../common/ui/states.tsx';
import './alerts.css';
import { faultOf, OBSTACLES } from './diagnosis.ts';
import { FilterFields } from './filter-fields.tsx';
import { offerDeclined } from './push-offer.tsx';
import { pushAbility, pushKeyQuery, renewalFault, turnPushOff, turnPushOn } from './push.ts';

const checkupsQuery = {
  ...listQuery('GET /api/push/subscriptions'),
  refetchInterval: 3000,
};

const when = (time: string | null | undefined): string => (time ? ago(time) : 'Never');

/** One step of the check-up. `passes` is null when the step neither passes nor fails. */
function Step({ name, passes, children }: { name: string; passes: boolean | null; children: ReactNode }): ReactNode {
  const [Icon, colour] = passes === null ? [Minus, 'muted'] : passes ? [Check, 'good'] : [X, 'bad'];
  return (
    <li className="item">
      <Icon size={20} color={`var(--${colour})`} aria-hidden />
      <span className="grow">{name}</span> <span className="muted">{children}</span>
    </li>
  );
}

function TestButton({ checkup, primary }: { checkup: PushCheckup; primary?: boolean }): ReactNode {
  const queries = useQueryClient();
  const test = useMutation({
    mutationFn: () => api('POST /api/push/subscriptions/:id/test', { params: { id: checkup.id } }),
    onSettled: () => queries.invalidateQueries(checkupsQuery),
  });
  const shown = (checkup.shownAt ?? '') >= (checkup.acceptedAt ?? '');
  return (
    <>
      <Button kind={primary ? 'primary' : undefined} icon={Send} busy={test.isPending} onClick={() => test.mutate()}>
        {primary ? 'Send a test' : 'Test this device'}
      </Button>
      <Failure error={test.error} />
      {test.data?.sent === false && <Notice tone="bad">The push service did not take it. {test.data.detail}</Notice>}
      {test.data?.sent && !checkup.notShown && (
        <Notice tone={shown ? 'good' : 'plain'}>
          {shown ? 'The test arrived and was shown.' : 'The push service took it. Waiting for the device to show it…'}
        </Notice>
      )}
    </>
  );
}

function OwnFilter({ checkup }: { checkup: PushCheckup }): ReactNode {
  const [filter, setFilter] = useState<Filter>(checkup);
  const save = useMutation({
    scope: { id: 'push-filter' },
    mutationFn: (chosen: Filter) =>
      api('PATCH /api/push/subscriptions/:id', { params: { id: checkup.id }, body: chosen }),
    onMutate: setFilter,
    onError: () => setFilter(checkup),
  });
  return (
    <Section title="What this device gets">
      <div className="card column">
        <FilterFields filter={filter} onChange={save.mutate} />
        <Failure error={save.error} />
      </div>
    </Section>
  );
}

function OtherDevice({ checkup }: { checkup: PushCheckup }): ReactNode {
  const { name, installed, permission, acceptedAt, shownAt } = checkup;
  const fault = faultOf(checkup);
  return (
    <div className="card column">
      <div className="row apart">
        <h3 className="grow">{name}</h3>
        <Badge tone={fault ? 'warn' : 'good'}>{fault ? 'Needs a look' : 'On'}</Badge>
      </div>
      <p className="muted small">
        {installed !== null && (installed ? 'Installed · ' : 'In a browser tab · ')}
        Last accepted {when(acceptedAt).toLowerCase()}
        {permission && ` · last shown ${when(shownAt).toLowerCase()}`}
      </p>
      {fault && <Notice tone="warn">{fault}</Notice>}
      <TestButton checkup={checkup} />
    </div>
  );
}

export default function NotificationsPage(): ReactNode {
  const ability = useStore(pushAbility);
  const renewal = useStore(renewalFault);
  const state = useLiveQuery(async () => (await readPushState()) ?? null);
  const checkups = useQuery(checkupsQuery);
  const key = useQuery(pushKeyQuery).data?.key;
  // The change is begun in the tap itself, which iOS insists on, and only followed here.
  const change = useMutation({
    mutationFn: (changing: Promise<void>) => changing,
    onSettled: () => checkups.refetch(),
  });
  if (state === undefined || checkups.isPending) return <Loading />;

  const own = checkups.data?.find(({ id }) => id === state?.subscriptionId);
  const others = checkups.data?.filter((checkup) => checkup !== own) ?? [];
  const obstacle = OBSTACLES[ability];
  const isOn = ability === 'granted' && Boolean(checkups.data ? own : state);
  const fault = obstacle ?? (isOn && own ? faultOf({ ...own, permission: 'granted' }) : null);
  const turnOff = (): void => {
    offerDeclined.set(true);
    change.mutate(turnPushOff());
  };
  return (
    <>
      <Failure error={checkups.error} retry={checkups.refetch} />
      <Section
        title="This device"
        action={<Badge tone={isOn ? (fault ? 'warn' : 'good') : 'plain'}>{isOn ? 'On' : 'Off'}</Badge>}
      >
        {fault && <Notice tone="warn">{fault}</Notice>}
        <Failure error={change.error ?? (obstacle ? null : renewal)} />
        {!isOn && !obstacle && (
          <>
            <p className="muted">Hear when a job ends or something goes wrong, even with the app closed.</p>
            <Button kind="primary" icon={Bell} busy={change.isPending} onClick={() => change.mutate(turnPushOn(key))}>
              Turn on notifications
            </Button>
          </>
        )}
        <ul className="list" aria-label="Check-up">
          <Step name="Installed" passes={isInstalled() || (isApplePhone() ? false : null)}>
            {isInstalled() ? 'Yes' : isApplePhone() ? 'No' : 'No, and not needed'}
          </Step>
          <Step name="Permission" passes={ability === 'granted' || (ability === 'denied' ? false : null)}>
            {ability === 'granted' ? 'Allowed' : ability === 'denied' ? 'Blocked' : 'Not asked yet'}
          </Step>
          <Step name="Last push accepted" passes={own?.problem ? false : own?.acceptedAt ? true : null}>
            {checkups.data ? when(own?.acceptedAt) : 'Unknown'}
          </Step>
          <Step name="Last push shown" passes={own?.notShown ? false : own?.shownAt ? true : null}>
            {when(own?.shownAt ?? state?.shown)}
          </Step>
        </ul>
        {isOn && own && <TestButton checkup={own} primary />}
        {state && (isOn || obstacle) && (
          <Button kind="quiet" icon={BellOff} busy={change.isPending} onClick={turnOff}>
            Turn off on this device
          </Button>
        )}
      </Section>
      {isOn && own && <OwnFilter key={own.id} checkup={own} />}
      {others.length > 0 && (
        <Section title="Other devices">
          {others.map((checkup) => (
            <OtherDevice key={checkup.id} checkup={checkup} />
          ))}
        </Section>
      )}
    </>
  );
}
