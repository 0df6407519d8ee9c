// Buttons and form controls. A link that should look like a button takes `className="button"`.
import type { LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';

type ButtonProps = Omit<ComponentProps<'button'>, 'className'>;

export function Button({
  kind,
  icon: Icon,
  busy = false,
  children,
  ...rest
}: ButtonProps & { kind?: 'primary' | 'quiet' | 'danger'; icon?: LucideIcon; busy?: boolean }): ReactNode {
  return (
    <button type="button" className={`button ${kind ?? ''}`} {...rest} disabled={busy || rest.disabled}>
      {busy ? <span className="spinner" /> : Icon && <Icon size={18} aria-hidden />}
      {children}
    </button>
  );
}

export function IconButton({
  icon: Icon,
  label,
  ...rest
}: ButtonProps & { icon: LucideIcon; label: string }): ReactNode {
  return (
    <button type="button" className="icon-button" aria-label={label} title={label} {...rest}>
      <Icon size={22} aria-hidden />
    </button>
  );
}

/** A small button or toggle. Put several in an element with `className="chips"`. */
export function Chip({
  pressed,
  icon: Icon,
  children,
  ...rest
}: ButtonProps & { pressed?: boolean; icon?: LucideIcon }): ReactNode {
  return (
    <button type="button" className="chip" aria-pressed={pressed} {...rest}>
      {Icon && <Icon size={15} aria-hidden />}
      <span className="one-line">{children}</span>
    </button>
  );
}

/** One choice among a few. `options` maps each value to its words. */
export function Segments<Value extends string>(props: {
  label: string;
  options: Record<Value, string>;
  value: Value;
  onChange: (value: Value) => void;
}): ReactNode {
  return (
    <div className="segments" role="group" aria-label={props.label}>
      {(Object.keys(props.options) as Value[]).map((value) => (
        <button key={value} type="button" aria-pressed={value === props.value} onClick={() => props.onChange(value)}>
          {props.options[value]}
        </button>
      ))}
    </div>
  );
}

/** A label around one input, select or textarea. */
export function Field({ label, hint, children }: { label: string; hint?: ReactNode; children: ReactNode }): ReactNode {
  return (
    <div className="column tight">
      <label className="field">
        <span>{label}</span>
        {children}
      </label>
      {hint && <p className="muted small">{hint}</p>}
    </div>
  );
}

export function Toggle(props: {
  checked: boolean;
  onChange: (checked: boolean) => void;
  disabled?: boolean;
  children: ReactNode;
}): ReactNode {
  const { checked, onChange, disabled, children } = props;
  return (
    <label className="toggle">
      <input
        type="checkbox"
        checked={checked}
        disabled={disabled}
        onChange={(event) => onChange(event.target.checked)}
      />
      <span className="grow">{children}</span>
    </label>
  );
}
