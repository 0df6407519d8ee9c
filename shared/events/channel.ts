export const CHANNEL_KINDS = ['slack', 'discord', 'ntfy', 'home-assistant', 'webhook'] as const;
export type ChannelKind = (typeof CHANNEL_KINDS)[number];

export const KIND_NAMES: Record<ChannelKind, string> = {
  slack: 'Slack',
  discord: 'Discord',
  ntfy: 'ntfy',
  'home-assistant': 'Home Assistant',
  webhook: 'Webhook',
};
