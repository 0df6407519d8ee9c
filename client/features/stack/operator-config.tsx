import { useQuery } from '@tanstack/react-query';
import { FileCode } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { OperatorConfig } from '../../../shared/contract/remote-stack.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import { api } from '../../common/device/api.ts';
import { relayQuery } from '../../common/device/queries.ts';
import { Button, Field } from '../../common/ui/controls.tsx';
import { Section } from '../../common/ui/screen.tsx';
import { Sheet } from '../../common/ui/sheet.tsx';
import { Failure, Loading } from '../../common/ui/states.tsx';
import { toast } from '../../common/ui/toast.ts';
import { useChange } from './remote.ts';

/** The edited text and the version that it was opened at. A draft outlives the sheet, so closing that loses nothing. */
type Draft = Pick<OperatorConfig, 'content' | 'version'>;

function Editor(props: {
  draft: Draft;
  onEdit: (draft: Draft | null) => void;
  reload: () => unknown;
  onClose: () => void;
}): ReactNode {
  const { draft, onEdit, reload, onClose } = props;
  const save = useChange('GET /api/remote/config', 'GET /api/remote/schedules');
  const onSuccess = (): void => {
    onEdit(null);
    onClose();
    toast('Saved on the stack');
  };
  const startAgain = async (): Promise<void> => {
    await reload();
    onEdit(null);
    save.reset();
  };
  return (
    <Sheet title="Configuration" onClose={onClose}>
      <Field
        label="YAML"
        hint="The stack saves options that it does not know, and its next job then fails and names them."
      >
        <textarea
          className="stack-yaml"
          rows={14}
          wrap="off"
          autoCapitalize="none"
          autoCorrect="off"
          spellCheck={false}
          value={draft.content}
          onChange={(event) => onEdit({ version: draft.version, content: event.target.value })}
        />
      </Field>
      <div className="stack-yaml-error">
        <Failure error={save.error} />
      </div>
      <Button
        kind="primary"
        busy={save.isPending}
        onClick={() => save.mutate(() => api('PUT /api/remote/config', { body: draft }), { onSuccess })}
      >
        Save
      </Button>
      <Button kind="quiet" onClick={() => void startAgain()}>
        {save.error instanceof Problem && save.error.code === 'config-changed'
          ? 'Load the new version'
          : 'Undo my changes'}
      </Button>
    </Sheet>
  );
}

export function ConfigSection(): ReactNode {
  const config = useQuery(relayQuery('GET /api/remote/config'));
  const choose = useChange('GET /api/remote/config');
  const [isEditing, setEditing] = useState(false);
  const [draft, setDraft] = useState<Draft | null>(null);
  const { data } = config;
  return (
    <Section title="Configuration">
      {config.isPending && <Loading />}
      <Failure error={config.error} retry={config.refetch} />
      {data && (
        <div className="card column">
          <Field
            label="Profile"
            hint="Which models the stack uses, and so what an episode costs. It applies from the next job."
          >
            <select
              value={data.profile ?? ''}
              disabled={choose.isPending}
              onChange={({ target: { value } }) =>
                choose.mutate(() => api('PUT /api/remote/profile', { body: { profile: value || null } }))
              }
            >
              <option value="">{data.defaultProfile ? `The stack’s default (${data.defaultProfile})` : 'None'}</option>
              {[...new Set([...data.profiles, ...(data.profile ? [data.profile] : [])])].map((profile) => (
                <option key={profile}>{profile}</option>
              ))}
            </select>
          </Field>
          <Failure error={choose.error} />
          <Button icon={FileCode} onClick={() => setEditing(true)}>
            {draft ? 'Go on editing' : 'Edit the file'}
          </Button>
          {isEditing && (
            <Editor
              draft={draft ?? { content: data.content, version: data.version }}
              onEdit={setDraft}
              reload={config.refetch}
              onClose={() => setEditing(false)}
            />
          )}
        </div>
      )}
    </Section>
  );
}
