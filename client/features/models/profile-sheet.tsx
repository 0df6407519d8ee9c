import { useState, type ReactNode } from 'react';
import type { ShownEndpoint } from '../../../shared/contract/models.ts';
import {
  PROVIDER_IDS,
  PROVIDERS,
  TASKS,
  type Profile,
  type ProviderId,
  type Task,
} from '../../../shared/understanding/profile.ts';
import { newKey } from '../../common/device/actions.ts';
import { api } from '../../common/device/api.ts';
import { Button, Field, Toggle } from '../../common/ui/controls.tsx';
import { Sheet } from '../../common/ui/sheet.tsx';
import { Failure } from '../../common/ui/states.tsx';
import { ChooseModel, FetchList } from './model-list.tsx';
import { TASK_NAMES, useModelsChange } from './models-query.ts';
import { draftOf, newDraft, profileOf, serverOf, type Draft, type Server } from './profile-draft.ts';

const AS_TYPED = { autoCapitalize: 'none', autoCorrect: 'off', autoComplete: 'off', spellCheck: false };
const HINTS: Record<Task, string> = {
  chat: 'Writes summaries and insights, and answers questions.',
  speech: 'Transcribes episodes that come with no transcript, in place of Earshot’s own listening.',
  embeddings: 'Finds passages that mean what you typed.',
};

interface ServerProps {
  profileId: string;
  server: Server;
  /** The profile's endpoints as the relay has them. */
  saved: ShownEndpoint[];
  onChange: (server: Server) => void;
}

function ServerFields({ profileId, server, saved, onChange }: ServerProps): ReactNode {
  const same = saved.filter(({ url }) => url === server.url);
  return (
    <>
      <Field label="Provider">
        <select value={server.provider} onChange={(event) => onChange(serverOf(event.target.value as ProviderId))}>
          {PROVIDER_IDS.map((id) => (
            <option key={id} value={id}>
              {PROVIDERS[id].name}
            </option>
          ))}
        </select>
      </Field>
      <Field label="Address">
        <input
          type="url"
          required
          {...AS_TYPED}
          placeholder="http://localhost:8000/v1"
          value={server.url}
          onChange={(event) => onChange({ ...server, url: event.target.value })}
        />
      </Field>
      <Field label="API key" hint="It stays on the relay and is never shown again.">
        <input
          type="password"
          {...AS_TYPED}
          placeholder={same.some(({ hasKey }) => hasKey) ? 'Saved. Type to replace it.' : 'If the server needs one'}
          value={server.key}
          onChange={(event) => onChange({ ...server, key: event.target.value })}
        />
      </Field>
      <FetchList profileId={profileId} server={server} isSaved={same.length > 0} />
    </>
  );
}

interface Props {
  /** The profile to edit, or null for a new one. */
  profile: Profile<ShownEndpoint> | null;
  /** Whether a new profile becomes the active one, which it does unless the relay's settings fix the choice. */
  mayChoose: boolean;
  onClose: () => void;
}

export function ProfileSheet({ profile, mayChoose, onClose }: Props): ReactNode {
  const [id] = useState(() => profile?.id ?? newKey());
  const [draft, setDraft] = useState(() => (profile ? draftOf(profile) : newDraft('openai')));
  const [save, remove] = [useModelsChange(onClose), useModelsChange(onClose)];
  const saved = TASKS.flatMap((task) => profile?.[task] ?? []);
  const setMain = (main: Server): void =>
    setDraft(
      main.provider === draft.main.provider ? { ...draft, main } : { ...newDraft(main.provider), name: draft.name },
    );
  const setTask = (task: Task, change: Partial<Draft['tasks'][Task]>): void =>
    setDraft({ ...draft, tasks: { ...draft.tasks, [task]: { ...draft.tasks[task], ...change } } });
  const isUsed = !profile && mayChoose;

  return (
    <Sheet title={profile ? 'Edit profile' : 'New profile'} onClose={onClose}>
      <form
        className="column"
        onSubmit={(event) => {
          event.preventDefault();
          save.mutate([
            () => api('PUT /api/models/profiles/:id', { params: { id }, body: profileOf(draft) }),
            ...(isUsed ? [() => api('PUT /api/models/active', { body: { id } })] : []),
          ]);
        }}
      >
        <ServerFields server={draft.main} profileId={id} saved={saved} onChange={setMain} />
        {TASKS.map((task) => {
          const { model, server } = draft.tasks[task];
          return (
            <fieldset key={task} className="models-task column tight" aria-label={TASK_NAMES[task]}>
              <Field label={`${TASK_NAMES[task]} model`} hint={HINTS[task]}>
                <input
                  {...AS_TYPED}
                  placeholder="Off"
                  value={model}
                  onChange={(event) => setTask(task, { model: event.target.value })}
                />
              </Field>
              <ChooseModel
                profileId={id}
                server={server ?? draft.main}
                task={task}
                onChoose={(chosen) => setTask(task, { model: chosen })}
              />
              {task === 'chat' && model && !PROVIDERS[draft.main.provider].url?.startsWith('https') && (
                <Field label="Context length, in tokens" hint="Longer episodes are read in parts of this size.">
                  <input
                    type="number"
                    min={2048}
                    placeholder={String(PROVIDERS[draft.main.provider].contextTokens)}
                    value={draft.contextTokens}
                    onChange={(event) => setDraft({ ...draft, contextTokens: event.target.value })}
                  />
                </Field>
              )}
              {task !== 'chat' && model && (
                <Toggle
                  checked={server !== null}
                  onChange={(own) => setTask(task, { server: own ? serverOf('other') : null })}
                >
                  On another server
                </Toggle>
              )}
              {server && model && (
                <ServerFields
                  server={server}
                  profileId={id}
                  saved={saved}
                  onChange={(changed) => setTask(task, { server: changed })}
                />
              )}
            </fieldset>
          );
        })}
        <Field label="Profile name">
          <input
            maxLength={60}
            placeholder={PROVIDERS[draft.main.provider].name}
            value={draft.name}
            onChange={(event) => setDraft({ ...draft, name: event.target.value })}
          />
        </Field>
        <Failure error={save.error ?? remove.error} />
        <Button kind="primary" type="submit" busy={save.isPending}>
          {isUsed ? 'Save and use' : 'Save'}
        </Button>
        {profile && (
          <Button
            kind="danger"
            busy={remove.isPending}
            onClick={() =>
              confirm(`Remove “${profile.name}” and its keys?`) &&
              remove.mutate([() => api('DELETE /api/models/profiles/:id', { params: { id } })])
            }
          >
            Remove profile
          </Button>
        )}
      </form>
    </Sheet>
  );
}
