import { z } from 'zod';

/** A web address, which comes out without a trailing slash. */
export const httpUrl = z
  .string()
  .refine((value) => /^https?:\/\//i.test(value) && URL.canParse(value), {
    error: 'must be an address that starts with http:// or https://',
  })
  .transform((value) => value.replace(/\/+$/, ''));
