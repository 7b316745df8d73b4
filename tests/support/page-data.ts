const hidden = (frame, id) => new RegExp(`<div id="${id}" hidden>(.*?)</div>`).exec(frame.html)[1];

/** What the server put into a sidebar or dialog of `google.ui(user)`. */
export const pageDataOf = (frame) =>
  JSON.parse(Buffer.from(hidden(frame, 'page-data'), 'base64url').toString());

/** The id by which the calls of that page say who opened it. */
export const openerOf = (frame) => hidden(frame, 'page-opener');
