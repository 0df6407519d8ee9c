import { useState, type CSSProperties, type ReactNode } from 'react';

/** A show's cover, over its initials, which stand in while there is no picture. */
export function Cover({ title, src, size = 48 }: { title: string; src?: string | null; size?: number }): ReactNode {
  const [broken, setBroken] = useState<string | null>(null);
  const initials = (title.match(/(?<![\p{L}\p{N}'’])[\p{L}\p{N}]/gu) ?? []).slice(0, 2).join('').toUpperCase();
  const hue = Array.from(title).reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 360, 0);
  const style = { width: size, height: size, fontSize: size * 0.36, '--hue': hue } as CSSProperties;
  return (
    <span className="cover" style={style} data-initials={initials} aria-hidden>
      {src && src !== broken && <img src={src} alt="" loading="lazy" onError={() => setBroken(src)} />}
    </span>
  );
}
