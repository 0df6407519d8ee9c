import { z } from 'zod';
import { EVENT_TYPES, SEVERITIES } from '../../../shared/events/event.ts';

export const filterFields = {
  types: z.array(z.enum(EVENT_TYPES)).min(1, 'must name a type, or be null for all').max(100).nullish(),
  minSeverity: z.enum(SEVERITIES).optional(),
};
