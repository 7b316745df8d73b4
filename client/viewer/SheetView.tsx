export { SheetView } from '../table/SheetView.tsx';
