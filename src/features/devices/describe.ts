import Bowser from 'bowser';

export interface DeviceDescription {
  name: string;
  /** Browser and system family only, so that an update or a new address changes nothing. */
  fingerprint: string;
}

export function describeDevice({ userAgent }: { userAgent: string | null }): DeviceDescription {
  const parsed = userAgent ? Bowser.parse(userAgent) : undefined;
  // Bowser takes an unknown agent's name from the header, where a sender could write a whole sentence.
  const browser = /^[\w ]{1,30}$/.exec(parsed?.browser.name ?? '')?.[0] ?? 'App';
  const system = parsed?.os.name;
  return {
    name: system ? `${browser} · ${system}` : browser,
    fingerprint: `${browser}/${system ?? ''}`.toLowerCase(),
  };
}
