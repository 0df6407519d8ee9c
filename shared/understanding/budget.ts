export function dayIn(timeZone: string, at: Date): string {
  return at.toLocaleDateString('sv', { timeZone });
}
