import { useMutation, useQueryClient } from '@tanstack/react-query';
import { Pencil, Plus, Stethoscope } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { ModelsView, ShownEndpoint } from '../../../shared/contract/models.ts';
import { dollars } from '../../../shared/platform/text/format.ts';
import { SETTINGS_PROFILE, TASKS, type Profile } from '../../../shared/understanding/profile.ts';
import { api } from '../../common/device/api.ts';
import { Button, IconButton, Toggle } from '../../common/ui/controls.tsx';
import { Section } from '../../common/ui/screen.tsx';
import { Failure, Notice } from '../../common/ui/states.tsx';
import { modelsQuery, TASK_NAMES, useModelsChange } from './models-query.ts';
import { ProfileSheet } from './profile-sheet.tsx';
import { Retirements } from './retirements.tsx';

type Shown = Profile<ShownEndpoint>;

function hourlyCost({ withTranscript, withoutTranscript }: ModelsView['hourlyUsd'], hasSpeech: boolean): string {
  if (withTranscript === null || withoutTranscript === null)
    return 'What an episode costs is unknown until every model has a price.';
  if (withTranscript + withoutTranscript === 0) return 'This profile costs nothing.';
  const about = (usd: number): string => (usd === 0 ? 'nothing' : dollars(usd).replace(/^\$/, 'about $'));
  const heard = hasSpeech ? `, or ${about(withoutTranscript)} if it has to be transcribed` : '';
  return `An hour-long episode costs ${about(withTranscript)}${heard}.`;
}

function InUse({ profile, view }: { profile: Shown; view: ModelsView }): ReactNode {
  const client = useQueryClient();
  const [isReal, setReal] = useState(false);
  const check = useMutation({
    mutationFn: (call: boolean) =>
      api('POST /api/models/profiles/:id/check', { params: { id: profile.id }, body: { call } }),
    // The provider's list may have brought news of a retirement.
    onSuccess: () => client.invalidateQueries({ queryKey: modelsQuery.queryKey }),
  });
  const faults = check.data?.checks.filter(({ fault }) => fault);
  return (
    <div className="card column">
      <dl className="models-tasks">
        {TASKS.map((task) => (
          <div key={task} className="row apart wrap">
            <dt className="muted">{TASK_NAMES[task]}</dt>
            <dd>{profile[task]?.model ?? 'Off'}</dd>
          </div>
        ))}
      </dl>
      <p>{hourlyCost(view.hourlyUsd, profile.speech !== null)}</p>
      {faults?.length === 0 && (
        <Notice tone="good">
          {check.variables ? 'Every model answered a real call.' : 'The provider answers, and has every model.'}
        </Notice>
      )}
      {faults?.map(({ task, fault }) => (
        <Notice key={task} tone="bad">
          {TASK_NAMES[task]}: {fault}.
        </Notice>
      ))}
      {check.data && check.variables && (
        <p className="muted small">Cost of this check: {dollars(check.data.costUsd)}.</p>
      )}
      <Failure error={check.error} />
      <Toggle checked={isReal} onChange={setReal}>
        Check with one tiny paid call to each model
      </Toggle>
      <Button icon={Stethoscope} busy={check.isPending} onClick={() => check.mutate(isReal)}>
        Check the connection
      </Button>
    </div>
  );
}

export function Profiles({ view }: { view: ModelsView }): ReactNode {
  const [editing, setEditing] = useState<Shown | 'new' | null>(null);
  const [tapped, setTapped] = useState<string | null>();
  const choose = useModelsChange();
  const active = view.profiles.find(({ id }) => id === view.activeId);
  const pick = (id: string | null): void => {
    setTapped(id);
    choose.mutate([() => api('PUT /api/models/active', { body: { id } })], { onSettled: () => setTapped(undefined) });
  };
  const choice = (id: string | null, name: string, about: string): ReactNode => (
    <label className="toggle grow" aria-label={name}>
      <input
        type="radio"
        name="profile"
        checked={(tapped === undefined ? view.activeId : tapped) === id}
        disabled={view.isFixed}
        onChange={() => pick(id)}
      />
      <span className="grow column tight">
        <strong dir="auto">{name}</strong>
        <span className="muted small">{about}</span>
      </span>
    </label>
  );
  const hostsOf = (profile: Shown): string =>
    [...new Set(TASKS.flatMap((task) => (profile[task] ? new URL(profile[task].url).host : [])))].join(', ');

  return (
    <Section
      title="Models"
      action={
        <Button kind="quiet" icon={Plus} onClick={() => setEditing('new')}>
          Add a profile
        </Button>
      }
    >
      <ul className="list">
        <li className="item">
          {choice(null, 'No model', 'Free and private. Reads transcripts, and listens to episodes that have none.')}
        </li>
        {view.profiles.map((profile) => (
          <li key={profile.id}>
            <div className="item">
              {choice(profile.id, profile.name, hostsOf(profile))}
              {profile.id !== SETTINGS_PROFILE && (
                <IconButton icon={Pencil} label={`Edit ${profile.name}`} onClick={() => setEditing(profile)} />
              )}
            </div>
            <Retirements profile={profile} />
          </li>
        ))}
      </ul>
      <Failure error={choose.error} />
      {view.isFixed && (
        <p className="muted small">
          <code>EARSHOT_MODEL_PROFILE</code> on the relay makes this choice.
        </p>
      )}
      {active ? (
        <InUse
          key={[active.id, editing === null, ...TASKS.map((task) => active[task]?.model)].join()}
          profile={active}
          view={view}
        />
      ) : (
        <p className="muted small">
          A model can transcribe more accurately and in more languages, write its own summaries and search by meaning.
          Episodes are then sent to the provider you choose: OpenAI, Gemini, or your own Ollama or Whisper server.
        </p>
      )}
      {editing && (
        <ProfileSheet
          profile={editing === 'new' ? null : editing}
          mayChoose={!view.isFixed}
          onClose={() => setEditing(null)}
        />
      )}
    </Section>
  );
}
