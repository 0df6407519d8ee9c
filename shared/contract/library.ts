/** A show that has episodes in the corpus. Its `id` is every such episode's `feedId`. */
export interface Show {
  id: string;
  title: string;
  description: string | null;
  /** The feed's address, with no credentials. */
  url: string | null;
  /** Whether `/api/covers/:id` has a picture to give. */
  hasCover: boolean;
}
