export async function verifyForeignHash(_password: string, _hash: string): Promise<boolean> {
  return false;
}
