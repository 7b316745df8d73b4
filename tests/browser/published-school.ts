import { Google } from '../../local/google/google.ts';
import { BY_PARENT, gradebook, settingsOf } from '../send/school.ts';

export const TICK = 'Yes, anyone with the link may see that';

/** A journey whose sidebar is open at home, with the gradebook published. */
export async function published(start, count, { links = true } = {}) {
  const google = new Google();
  google.drive.add(gradebook(count), { owner: 'owner' });
  const j = await start({ google, links });
  const { clone } = j.server.publish(settingsOf({ name: 'Marks', ...BY_PARENT }));
  await j.openSidebar();
  return { j, google, cloneId: clone.id };
}
