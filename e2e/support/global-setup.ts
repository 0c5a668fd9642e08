import { startTestCluster } from '@/testing/harness/database';

/** One PostgreSQL for the run. The workers inherit the variable, and each server gets a database there. */
export default async function setUp(): Promise<() => Promise<void>> {
  const { url, release } = await startTestCluster();
  process.env.TEST_DATABASE_URL = url;
  return release;
}
