import { TriangleAlert } from 'lucide-react';
import { Component, type ReactNode } from 'react';
import { messageOf } from '../../shared/platform/problem.ts';
import { noteStorageFault } from '../common/device/storage-health.ts';
import { Button } from '../common/ui/controls.tsx';
import { Empty } from '../common/ui/states.tsx';

interface Props {
  /** When it changes, the children get another try. */
  place?: string | null;
  children: ReactNode;
}

interface State {
  error?: unknown;
  place?: string | null;
}

/** Keeps one screen's failure from taking the tabs with it. */
export class ErrorBoundary extends Component<Props, State> {
  override state: State = {};

  static getDerivedStateFromError(error: unknown): State {
    return { error };
  }

  static getDerivedStateFromProps({ place }: Props, state: State): State | null {
    return place === state.place ? null : { place, error: undefined };
  }

  override componentDidCatch(error: unknown): void {
    // As an uncaught error, which is what error reporting listens for.
    if (!noteStorageFault(error)) reportError(error);
  }

  override render(): ReactNode {
    if (!this.state.error) return this.props.children;
    const reload = <Button onClick={() => location.reload()}>Reload</Button>;
    return (
      <Empty icon={TriangleAlert} title="This could not be shown" action={reload}>
        Nothing is lost, and reloading usually helps. The cause: {messageOf(this.state.error)}
      </Empty>
    );
  }
}
