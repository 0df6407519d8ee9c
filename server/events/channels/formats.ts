import type { ChannelKind } from '../../../shared/events/channel.ts';
import { discord } from './discord.ts';
import { homeAssistant } from './home-assistant.ts';
import type { Format } from './message.ts';
import { ntfy } from './ntfy.ts';
import { slack } from './slack.ts';
import { webhook } from './webhook.ts';

export const FORMATS: Record<ChannelKind, Format> = { slack, discord, ntfy, 'home-assistant': homeAssistant, webhook };
