import { create } from 'qrcode';
import { type ReactNode, useMemo } from 'react';

const QUIET_ZONE = 4;

/** Black on white in dark mode too: not every scanner reads an inverted code. */
export function QrCode({ value, label }: { value: string; label: string }): ReactNode {
  const { side, path } = useMemo(() => {
    const { size, data } = create(value).modules;
    const squares = Array.from(data, (dark, at) =>
      dark ? `M${at % size} ${Math.floor(at / size)}h1v1h-1z` : '',
    );
    return { side: size + 2 * QUIET_ZONE, path: squares.join('') };
  }, [value]);
  return (
    <svg
      role="img"
      aria-label={label}
      viewBox={`${-QUIET_ZONE} ${-QUIET_ZONE} ${side} ${side}`}
      shapeRendering="crispEdges"
      className="mx-auto size-48 rounded-xl border bg-white fill-black"
    >
      <path d={path} />
    </svg>
  );
}
