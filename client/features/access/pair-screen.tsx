import './pair.css';
import { useMutation } from '@tanstack/react-query';
import { useEffect, useState, type ReactNode } from 'react';
import { Link, useLocation, useNavigate } from 'react-router';
import { paths } from '../../../shared/platform/paths.ts';
import { connection } from '../../common/device/api.ts';
import { useStore } from '../../common/device/hooks.ts';
import { pairDevice, renewSession } from '../../common/device/session.ts';
import { Button, Field } from '../../common/ui/controls.tsx';
import { Failure, Notice } from '../../common/ui/states.tsx';

/** A pairing link that is opened a second time is used up, but its device is paired all the same. */
async function pairOrCarryOn(code: string, fromLink: boolean): Promise<void> {
  try {
    await pairDevice(code);
  } catch (error) {
    if (!fromLink) throw error;
    await renewSession().catch(() => Promise.reject(error));
  }
}

export default function PairScreen(): ReactNode {
  const { pathname, hash } = useLocation();
  const navigate = useNavigate();
  const state = useStore(connection);
  const [typed, setTyped] = useState('');
  const linked = pathname === '/pair' ? hash.slice(1) : '';
  const { mutate, isPending, error } = useMutation({
    mutationFn: (code: string) => pairOrCarryOn(code, code === linked),
    // On any other path the URL is a deep link, which opens once the device is paired.
    onSuccess: () => pathname === '/pair' && navigate(paths.home(), { replace: true }),
  });
  useEffect(() => {
    if (linked) mutate(linked);
  }, [linked, mutate]);

  return (
    <main className="pair column">
      <img src="/icon.svg" alt="" width={76} height={76} />
      <div className="column">
        <h1>Welcome to Earshot</h1>
        <p className="muted">Your podcasts’ ideas, quotes and people, in your pocket.</p>
      </div>
      {state === 'revoked' && <Notice>This device was signed out, and its copy of the library is erased.</Notice>}
      {state === 'sign-in' && (
        <a className="button" href="/auth/again">
          Sign in again
        </a>
      )}
      <form
        className="column"
        onSubmit={(event) => {
          event.preventDefault();
          mutate(typed.replace(/^.*#/, ''));
        }}
      >
        <Field label="Pairing code">
          <input
            value={typed}
            onChange={(event) => setTyped(event.target.value)}
            placeholder="XXXX-XXXX"
            autoComplete="one-time-code"
            autoCapitalize="characters"
            spellCheck={false}
            required
          />
        </Field>
        <Failure error={error} />
        <Button kind="primary" type="submit" busy={isPending}>
          Pair this device
        </Button>
      </form>
      <p className="muted small">
        Earshot prints a code when it starts. For another, run <code>npx earshot pair</code> in its folder, or open
        Settings, then Devices, on a paired device.
      </p>
      <Link className="button quiet" to={paths.files()}>
        Open graph files without pairing
      </Link>
    </main>
  );
}
