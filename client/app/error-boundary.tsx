import { TriangleAlert } from 'lucide-react';
import { Component, type ReactNode } from 'react';
import { messageOf } from '../../shared/platform/problem.ts';
import { recordStorageFault } from '../common/device/storage-health.ts';
import { Button } from '../common/ui/controls.tsx';
import { Empty } from '../common/ui/states.tsx';

interface Props {
  /** When this key changes, the error is cleared and the children render again. */
  resetKey?: string | null;
  children: ReactNode;
}

interface State {
  error?: unknown;
  resetKey?: string | null;
}

/** Contains one screen's failure, so that the tabs still work. */
export class ErrorBoundary extends Component<Props, State> {
  override state: State = {};

  static getDerivedStateFromError(error: unknown): State {
    return { error };
  }

  static getDerivedStateFromProps({ resetKey }: Props, state: State): State | null {
    return resetKey === state.resetKey ? null : { resetKey, error: undefined };
  }

  override componentDidCatch(error: unknown): void {
    // The error is reported as uncaught, which is what error reporting listens for.
    if (!recordStorageFault(error)) reportError(error);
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
