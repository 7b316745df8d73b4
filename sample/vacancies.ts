import type { Definition } from './field.ts';
import * as f from './fields.ts';
import { DOLLARS, grade, office, PAY_BY_GRADE, team } from './staff.ts';
import { generate, type SampleOptions, type SampleSheet } from './table.ts';

interface Vacancy {
  'Vacancy id': string;
  Role: string;
  Team: string;
  Office: string;
  Remote: boolean;
  Posted: number;
  Budget: number;
  Grade: number;
}

const LEVEL_BY_GRADE = { 1: 'Trainee', 2: 'Junior', 3: '', 4: 'Senior', 5: 'Lead', 6: 'Principal' };
const JOB_BY_TEAM = {
  Engineering: 'Engineer',
  Sales: 'Account Manager',
  Support: 'Support Agent',
  Finance: 'Accountant',
  Design: 'Designer',
  Legal: 'Counsel',
};
const margin = f.scaled(f.normal(), 1, 1.3);

const VACANCIES: Definition<Vacancy> = {
  'Vacancy id': f.serialId('V'),
  Role: ({ row }) => f.join([f.lookUp(LEVEL_BY_GRADE, row.Grade), f.lookUp(JOB_BY_TEAM, row.Team)]),
  Team: team,
  Office: office,
  Remote: f.boolean(0.3),
  Posted: f.date('2025-01-01', '2025-06-30'),
  Budget: f.column((draw) => f.round(f.lookUp(PAY_BY_GRADE, draw.row.Grade) * margin(draw), 500), DOLLARS),
  Grade: f.column(grade, { helper: true }),
};

export const vacancySheet = (options: SampleOptions): SampleSheet =>
  generate('Vacancies', VACANCIES, options);
