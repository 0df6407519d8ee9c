// Which stack a relay uses. It imports neither kind, so that both may use the parts that use a stack.
import type { Relay } from '../../platform/relay/relay.ts';
import type { Stack } from './stack.ts';

const stacks = new WeakMap<Relay, Stack>();

export function attachStack(relay: Relay, stack: Stack): void {
  stacks.set(relay, stack);
}

export function stackOf(relay: Relay): Stack {
  const stack = stacks.get(relay);
  if (!stack) throw new Error('The stack was asked for before its feature started.');
  return stack;
}
