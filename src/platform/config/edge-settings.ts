import type { Config } from './config';

export interface EdgeSettings {
  secure: boolean;
  sessionSecrets: string[];
  canonicalHostname: string;
}

/** The edge sandbox shares nothing with the process but its environment. */
export function writeEdgeSettings({ secure, sessionSecrets, canonicalUrl }: Config): void {
  const settings: EdgeSettings = { secure, sessionSecrets, canonicalHostname: canonicalUrl.hostname };
  process.env.PORTICO_EDGE_SETTINGS = JSON.stringify(settings);
}

export function readEdgeSettings(): EdgeSettings {
  return JSON.parse(process.env.PORTICO_EDGE_SETTINGS ?? '');
}
