import './pair.css';
import type { ReactNode } from 'react';
import { renderSVG } from 'uqr';
import type { Pairing } from '../../../shared/contract/access.ts';
import { Copyable } from '../../common/ui/copy.tsx';
import { Sheet } from '../../common/ui/sheet.tsx';
import { Notice } from '../../common/ui/states.tsx';

const THIS_COMPUTER = ['localhost', '127.0.0.1', '[::1]'];

export default function PairingSheet({ pairing, onClose }: { pairing: Pairing; onClose: () => void }): ReactNode {
  const picture = `data:image/svg+xml,${encodeURIComponent(renderSVG(pairing.url, { border: 2 }))}`;
  const until = new Date(pairing.expiresAt).toLocaleTimeString(undefined, { timeStyle: 'short' });
  return (
    <Sheet title="Pairing code" onClose={onClose}>
      {THIS_COMPUTER.includes(new URL(pairing.url).hostname) && (
        <Notice tone="warn">
          This link works only on the relay’s own computer. For a phone, see “On your phone” in the README.
        </Notice>
      )}
      <img className="pairing-qr" src={picture} alt="QR code of the pairing link" width={200} height={200} />
      <p className="pairing-code">{pairing.code}</p>
      <p className="muted small">
        Scan it, open the link, or type the code into the installed app. It pairs one {pairing.role} and works until{' '}
        {until}.
      </p>
      <Copyable text={pairing.url} label="the pairing link" />
    </Sheet>
  );
}
