const SPREADSHEET = /(https:\/\/docs\.google\.com\/spreadsheets\/d\/[\w%-]+(?:\/edit)?)/;

/** A message in which the address of a spreadsheet is a link. Any other text stays text. */
export function Linked({ text }: { text: string }) {
  return (
    <>
      {text.split(SPREADSHEET).map((piece, index) =>
        index % 2 === 0 ? (
          piece
        ) : (
          <span>
            <a href={piece} target="_blank" rel="noreferrer">
              open it
            </a>
            .
          </span>
        ),
      )}
    </>
  );
}
