/** For a field that takes an address, a name or a key, which no browser should complete or correct. */
export const VERBATIM = { autoComplete: 'off', autoCapitalize: 'none', spellCheck: false } as const;
