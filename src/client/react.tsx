'use client';

export { type Session, type SessionState, usePorticoClient, useSession, useSignOut } from './react/hooks';
export { PorticoProvider, type PorticoProviderProps, portico } from './react/provider';
