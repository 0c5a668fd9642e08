export interface Clock {
  now(): Date;
}

export const systemClock: Clock = { now: () => new Date() };

export const SECOND = 1000;
export const MINUTE: number = 60 * SECOND;
export const HOUR: number = 60 * MINUTE;
export const DAY: number = 24 * HOUR;

export function fromNow(clock: Clock, milliseconds: number): Date {
  return new Date(clock.now().getTime() + milliseconds);
}

export function ago(clock: Clock, milliseconds: number): Date {
  return fromNow(clock, -milliseconds);
}

/** Whole seconds, and at least one, as `Retry-After` and `Max-Age` want them. */
export function secondsUntil(clock: Clock, moment: Date): number {
  return Math.max(1, Math.ceil((moment.getTime() - clock.now().getTime()) / SECOND));
}

/** Whole seconds since 1970, as JWTs and signatures give a time. */
export function epochOf(moment: Date): number {
  return Math.floor(moment.getTime() / SECOND);
}
