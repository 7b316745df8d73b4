import { expect, test } from 'vitest';
import { expectJobDone } from '../support/job-done.ts';
import { googleFor, JOBS, play } from '../support/jobs.ts';
import { useJourneys } from '../support/journey.ts';

const start = useJourneys();

test.each(JOBS.map((make) => [make.name, make()]))(
  '%s goes from an empty sidebar to sent links',
  async (name, job) => {
    const journey = await start({ google: googleFor(job), home: Object.keys(job.files)[0], links: true });
    await journey.openSidebar();
    const shoot = (stage) => process.env.SHOTS && journey.check(`${name}-${job.stages.indexOf(stage)}`);
    expect(await play(journey.app, job, shoot)).toBeLessThanOrEqual(job.bar ?? 20);
    expectJobDone(journey, job);
    await journey.press('Done');
    await journey.sees(`The clone opens for ${job.people} people.`);
    expect(await journey.sidebar.getByRole('heading', { name: 'Needs your attention' }).count()).toBe(0);
    await journey.check(`${name}-home`);
  },
);
