import { useMutation, useQuery } from '@tanstack/react-query';
import { KeyRound, LogOut, Smartphone } from 'lucide-react';
import { use, useState, type ReactNode } from 'react';
import type { Device } from '../../../shared/contract/access.ts';
import type { Role } from '../../../shared/platform/roles.ts';
import { ago, count } from '../../../shared/platform/text/format.ts';
import { api, isUnreachable } from '../../common/device/api.ts';
import { SessionContext, useActions, useIsOperator } from '../../common/device/hooks.ts';
import { listQuery } from '../../common/device/queries.ts';
import { eraseDevice, signOut } from '../../common/device/session.ts';
import { Button, Field, Segments } from '../../common/ui/controls.tsx';
import { Copyable } from '../../common/ui/copy.tsx';
import { Section } from '../../common/ui/screen.tsx';
import { Sheet } from '../../common/ui/sheet.tsx';
import { Badge, Failure, Loading, Notice } from '../../common/ui/states.tsx';
import PairingSheet from './pairing-sheet.tsx';

const ROLE_NAMES: Record<Role, string> = { operator: 'Operator', viewer: 'Viewer' };

function TokenSheet({ role, onClose }: { role: Role; onClose: () => void }): ReactNode {
  const [name, setName] = useState('');
  const issue = useMutation({ mutationFn: () => api('POST /api/tokens', { body: { name, role } }) });
  return (
    <Sheet title="Token for a script" onClose={onClose}>
      {issue.data ? (
        <>
          <p>Copy it now: it is not shown again.</p>
          <Copyable text={issue.data.token} label="the token" />
        </>
      ) : (
        <>
          <Field label="What is it for?">
            <input
              value={name}
              maxLength={80}
              placeholder="iOS Shortcut"
              onChange={(event) => setName(event.target.value)}
            />
          </Field>
          <Failure error={issue.error} />
          <Button kind="primary" busy={issue.isPending} disabled={!name.trim()} onClick={() => issue.mutate()}>
            Make the token
          </Button>
        </>
      )}
    </Sheet>
  );
}

function OtherDevices(): ReactNode {
  const self = use(SessionContext);
  const [role, setRole] = useState<Role>('operator');
  const [issuing, setIssuing] = useState(false);
  const devices = useQuery(listQuery('GET /api/devices'));
  const pairing = useMutation({ mutationFn: () => api('POST /api/pairings', { body: { role } }) });
  const revoke = useMutation({
    mutationFn: (id: string) => api('DELETE /api/devices/:id', { params: { id } }),
    onSuccess: () => devices.refetch(),
  });
  const closeSheet = (): void => {
    pairing.reset();
    setIssuing(false);
    void devices.refetch();
  };
  const askToRevoke = ({ id, name }: Device): void => {
    if (confirm(`Revoke “${name}”? It loses access now, and erases its copy when it next connects.`)) revoke.mutate(id);
  };
  return (
    <>
      <Section title="Add a device">
        <div className="card column">
          <Segments label="Role" options={ROLE_NAMES} value={role} onChange={setRole} />
          <p className="muted small">
            {role === 'operator' ? 'Can do everything, and spend money.' : 'Can read and get pushes, and nothing else.'}
          </p>
          <Failure error={pairing.error} />
          <div className="column">
            <Button kind="primary" icon={Smartphone} busy={pairing.isPending} onClick={() => pairing.mutate()}>
              Pair a device
            </Button>
            <Button icon={KeyRound} onClick={() => setIssuing(true)}>
              Token for a script
            </Button>
          </div>
        </div>
      </Section>
      <Section title="Who has access">
        {devices.isPending && <Loading />}
        <Failure error={devices.error ?? revoke.error} retry={devices.refetch} />
        <ul className="list">
          {devices.data?.map((device) => (
            <li key={device.id} className="item">
              <div className="grow">
                <strong>{device.name}</strong>
                <p className="muted small">
                  {ROLE_NAMES[device.role]}
                  {device.kind === 'token' && ' token'} ·{' '}
                  {device.lastSeenAt ? `seen ${ago(device.lastSeenAt)}` : 'never used'}
                </p>
              </div>
              {device.id === self?.id ? (
                <Badge tone="accent">This device</Badge>
              ) : (
                <Button kind="danger" aria-label={`Revoke ${device.name}`} onClick={() => askToRevoke(device)}>
                  Revoke
                </Button>
              )}
            </li>
          ))}
        </ul>
      </Section>
      {pairing.data && <PairingSheet pairing={pairing.data} onClose={closeSheet} />}
      {issuing && <TokenSheet role={role} onClose={closeSheet} />}
    </>
  );
}

export default function DevicesPage(): ReactNode {
  const unsent = useActions().length;
  const leave = useMutation({ mutationFn: signOut });
  const askToLeave = (): void => {
    const loss = unsent > 0 ? ` ${count(unsent, 'change')} not yet sent will be lost.` : '';
    if (confirm(`Sign out and erase this device’s copy?${loss}`)) leave.mutate();
  };
  return (
    <>
      {useIsOperator() ? <OtherDevices /> : <Notice>This device is a viewer: it can read and get pushes.</Notice>}
      <Button kind="danger" icon={LogOut} busy={leave.isPending} onClick={askToLeave}>
        Sign out
      </Button>
      {isUnreachable(leave.error) ? (
        <Notice tone="warn" action={<Button onClick={() => void eraseDevice()}>Erase the copy now</Button>}>
          The relay cannot be reached, so this device stays paired until you sign out online or revoke it elsewhere.
        </Notice>
      ) : (
        <Failure error={leave.error} />
      )}
    </>
  );
}
