import { useSignal } from '@preact/signals';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { columnLetter } from '../../../shared/a1.ts';
import type { OpenFile, Tab } from '../contract.ts';
import { activeInput, draft, edit, goTo, onGridKey } from './editing.ts';
import {
  cellName,
  frozenRows,
  GUTTER_WIDTH,
  layOut,
  ROW_HEIGHT,
  scrolledRows,
  scrollTo,
} from './geometry.ts';
import { extendTo, selected, type Corner } from './selection.ts';
import { position, user } from './session.ts';
import { cellAt } from './tiles.ts';

interface Props {
  file: OpenFile;
  tab: Tab;
}

/** Pressing selects from `near` to `far`. Dragging, or pressing with Shift, extends the selection to `far`. */
const selecting = (near: Corner, far = near) => ({
  onMouseDown({ button, shiftKey }: MouseEvent) {
    if (button !== 0) return;
    if (shiftKey) extendTo(far);
    else goTo(near.row, near.column, far);
  },
  onMouseEnter({ buttons }: MouseEvent) {
    if (buttons === 1 && document.activeElement?.role === 'grid') extendTo(far);
  },
});

function Row({ file, tab, row, columns }: Props & { row: number; columns: ReturnType<typeof layOut> }) {
  const [active, box] = [position.value, selected.value];
  const isRowSelected = row >= box.top && row < box.bottom;
  return (
    <div class="row" role="row" aria-rowindex={row + 2} style={{ top: `${(row + 1) * ROW_HEIGHT}px` }}>
      <div
        role="rowheader"
        class={isRowSelected ? 'gutter active' : 'gutter'}
        {...selecting({ row, column: 0 }, { row, column: Infinity })}
      >
        {row + 1}
      </div>
      {columns.map(({ column, left, width }) => {
        const { text, align, bold, background, color } = cellAt(user.value, file, tab.id, row, column) ?? {};
        const isActive = row === active.row && column === active.column;
        return (
          <div
            key={column}
            id={`cell-${cellName({ row, column })}`}
            role="gridcell"
            aria-colindex={column + 2}
            aria-selected={isRowSelected && column >= box.left && column < box.right}
            class={isActive ? 'current' : undefined}
            style={{
              left: `${left}px`,
              width: `${width}px`,
              textAlign: align,
              fontWeight: bold ? 700 : undefined,
              backgroundColor: background,
              color,
            }}
            {...selecting({ row, column })}
            onDblClick={() => edit(activeInput.value)}
          >
            {isActive && draft.value ? draft.value.text : text}
          </div>
        );
      })}
    </div>
  );
}

/** Draws only the rows and columns in view. */
export function Grid({ file, tab }: Props) {
  const scroller = useRef<HTMLDivElement>(null);
  const viewport = useSignal({ top: 0, left: 0, width: 0, height: 0 });
  const [active, box] = [position.value, selected.value];

  function measure(): void {
    if (!scroller.current) return;
    const { scrollTop: top, scrollLeft: left, clientWidth: width, clientHeight: height } = scroller.current;
    viewport.value = { top, left, width, height };
  }
  useLayoutEffect(() => {
    const observer = new ResizeObserver(measure);
    if (scroller.current) observer.observe(scroller.current);
    return () => observer.disconnect();
  }, []);
  useLayoutEffect(() => {
    if (scroller.current) scrollTo(scroller.current, tab, active);
    measure();
  }, [active]);

  const view = viewport.value;
  const columns = layOut(tab).filter(
    ({ left, width }) => left + width > view.left && left < view.left + view.width,
  );
  const [frozen, scrolled] = [frozenRows(tab), scrolledRows(tab, view)];
  const isDrawn =
    [...frozen, ...scrolled].includes(active.row) && columns.some(({ column }) => column === active.column);
  const drawRow = (row: number) => <Row key={row} file={file} tab={tab} row={row} columns={columns} />;
  const size = {
    width: `${tab.widths.reduce((sum, width) => sum + width, GUTTER_WIDTH)}px`,
    height: `${(tab.rowCount + 1) * ROW_HEIGHT}px`,
    '--row': `${ROW_HEIGHT}px`,
    '--gutter': `${GUTTER_WIDTH}px`,
  };
  return (
    <div
      ref={scroller}
      class="grid"
      role="grid"
      tabIndex={0}
      aria-label={tab.title}
      aria-rowcount={tab.rowCount + 1}
      aria-colcount={tab.widths.length + 1}
      aria-activedescendant={isDrawn ? `cell-${cellName(active)}` : undefined}
      onScroll={measure}
      aria-multiselectable
      onKeyDown={onGridKey}
    >
      <div class="cells" role="rowgroup" style={size}>
        <div
          class={frozen.length > 0 ? 'pinned frozen' : 'pinned'}
          style={{ height: `${(frozen.length + 1) * ROW_HEIGHT}px` }}
        >
          <div class="row" role="row" aria-rowindex={1}>
            <div class="gutter" role="columnheader">
              <span class="unseen">Row</span>
            </div>
            {columns.map(({ column, left, width }) => (
              <div
                key={column}
                role="columnheader"
                class={column >= box.left && column < box.right ? 'active' : undefined}
                {...selecting({ row: 0, column }, { row: Infinity, column })}
                style={{ left: `${left}px`, width: `${width}px` }}
              >
                {columnLetter(column)}
              </div>
            ))}
          </div>
          {frozen.map(drawRow)}
        </div>
        {scrolled.map(drawRow)}
      </div>
    </div>
  );
}
