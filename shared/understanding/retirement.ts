// A model's retirement in words, the same on the Models page, in an alert and from the doctor.
import type { Retirement } from '../contract/models.ts';
import { SETTINGS_PROFILE, type Task } from './profile.ts';

const SETTING_OF: Record<Task, string> = {
  chat: 'EARSHOT_CHAT_MODEL',
  speech: 'EARSHOT_SPEECH_MODEL',
  embeddings: 'EARSHOT_EMBEDDING_MODEL',
};

/** "whisper-1 retires on 26 February 2027". */
export function retirementInWords({ model, date }: Pick<Retirement, 'model' | 'date'>): string {
  const day = new Date(date);
  const verb = day.getTime() <= Date.now() ? 'was retired' : 'retires';
  return `${model} ${verb} on ${day.toLocaleDateString('en-GB', { dateStyle: 'long', timeZone: 'UTC' })}`;
}

export function retirementAdvice(
  profile: { id: string; name: string },
  { model, tasks, successor }: Retirement,
): string {
  const next = successor ?? 'another model';
  return profile.id === SETTINGS_PROFILE
    ? `Set ${tasks.map((task) => SETTING_OF[task]).join(' and ')} to ${next}.`
    : `In the profile “${profile.name}”, replace ${model} with ${next}.`;
}
