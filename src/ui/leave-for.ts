/** Loads another page. Awaiting it keeps a form pending until then, or until Back restores this one. */
export function leaveFor(url: string): Promise<void> {
  return new Promise((resolve) => {
    window.addEventListener('pageshow', (event) => event.persisted && resolve());
    window.location.assign(url);
  });
}
