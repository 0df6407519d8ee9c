import { PRIVATE_TAG_PREFIXES } from '../../../shared/discovery/exports/document.ts';
import { list, setting } from './define.ts';

export const exportsSettings = {
  EARSHOT_PRIVATE_TAGS: setting(
    list.default(PRIVATE_TAG_PREFIXES),
    'Comma-separated beginnings of tags that `earshot export` leaves out. Default `_,private/`.',
  ),
};
