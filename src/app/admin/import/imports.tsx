'use client';

import { type ReactNode, useState } from 'react';
import { trpc } from '@/ui/api/trpc';
import { Loaded } from '@/ui/loaded';
import { HistorySection } from './history-section';
import { ReportSection } from './report-section';
import { isFinished, isWorking } from './status';
import { UploadSection } from './upload-section';

const POLL_MILLISECONDS = 700;

export function Imports(): ReactNode {
  const query = trpc.admin.imports.list.useQuery(undefined, {
    refetchInterval: ({ state }) => (state.data?.data.some(isWorking) ? POLL_MILLISECONDS : false),
  });
  const [chosenId, choose] = useState<string>();
  const reports = query.data?.data ?? [];
  const open = reports.find((report) => report.status !== 'uploading' && !isFinished(report));
  const shown = reports.find(({ id }) => id === chosenId) ?? open;
  // An import stays in view when it finishes.
  if (shown && shown.id !== chosenId) choose(shown.id);

  return (
    <Loaded query={query}>
      {() => (
        <>
          {shown ? (
            <ReportSection key={shown.id} report={shown} onLeave={() => choose(undefined)} />
          ) : (
            <UploadSection />
          )}
          <HistorySection
            reports={reports.filter((report) => isFinished(report) && report !== shown)}
            onChoose={choose}
          />
        </>
      )}
    </Loaded>
  );
}
