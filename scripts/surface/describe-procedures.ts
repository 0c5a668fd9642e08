/** A REST route, with the procedures that it runs named by their paths. */
export interface RestOffer {
  line: string;
  words: string;
  /** The procedure that the route is. */
  exposes?: string;
  /** Every procedure whose work it offers. */
  covers: string[];
}

export interface Description {
  does: string;
  /** The REST routes that do the same. */
  routes: string[];
}

/** An owner's procedure is built by the same code as the admin's of the same name. */
function adminTwinOf(path: string): string {
  return path.replace(/^(organizations)\.manage\.|^(connections)\./, 'admin.$1$2.');
}

/** Throws unless every procedure has words, and every note has a procedure. */
export function describeProcedures(
  paths: string[],
  notes: Record<string, string>,
  offers: RestOffer[],
): Record<string, Description> {
  const strays = Object.keys(notes).filter((path) => !paths.includes(path));
  if (strays.length)
    throw new Error(`scripts/surface/procedure-notes.ts describes what is gone: ${strays.join(', ')}`);

  function wordsFor(path: string): string {
    const note = notes[path];
    if (note) return note;
    const twin = adminTwinOf(path);
    if (twin !== path) return wordsFor(twin) && `${wordsFor(twin)} The caller must own the organization.`;
    // Where several routes share a procedure, each describes only a part of it.
    const [route, another] = offers.filter(({ exposes }) => exposes === path);
    return route && !another ? route.words : '';
  }

  const unexplained = paths.filter((path) => !wordsFor(path));
  if (unexplained.length)
    throw new Error(`Say in scripts/surface/procedure-notes.ts what these do: ${unexplained.join(', ')}`);

  return Object.fromEntries(
    paths.map((path) => [
      path,
      {
        does: wordsFor(path),
        routes: offers.filter(({ covers }) => covers.includes(path)).map(({ line }) => line),
      },
    ]),
  );
}
