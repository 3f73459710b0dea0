// An office with two exports, whose students have numbers as ids and names beside them.
import type { Driver, Open } from './driver.js';

export const choices = `Timestamp,Student id,1st choice,2nd choice
1/2/2026 9:00,s1,Alder,Birch
1/2/2026 9:01,s2,Alder,Birch
1/2/2026 9:02,s3,Alder,Birch
1/2/2026 9:03,s4,Birch,Alder
1/2/2026 9:04,s5,Alder,
1/2/2026 9:05,s6,Alder,Birch
`;

export const register = `Student id,Name,Zone,Low income,Exam,Current school,Latitude,Longitude
s1,Ana Núñez,North,no,90,,52.00,4.00
s2,Ben Ito,South,yes,80,,52.05,4.00
s3,Cy Lund,North,no,40,,52.01,4.00
s4,Dee Roy,South,no,70,,52.06,4.00
s5,Eve Park,North,yes,60,,52.02,4.00
s6,Ben Ito,South,no,50,Birch,52.07,4.00
`;

const places = `School,Seats,Zone,Latitude,Longitude
Alder,2,North,52.00,4.00
Birch,2,South,52.06,4.00
Cedar,1,East,52.03,4.05
`;

export const exported = { 'choices.csv': choices, 'students.csv': register, 'schools.csv': places };

/** On the rules, with the policy that is given. */
export async function office(open: Open, policy?: string, opening?: Parameters<Open>[0]): Promise<Driver> {
  const app = await open(opening);
  await app.upload({ ...exported, ...(policy && { 'rules.yaml': policy }) });
  await app.go('Your rules');
  return app;
}

export const rule = (app: Driver, name: string) => app.page.getByRole('group', { name, exact: true });

/** Sets a rule's controls in turn. */
export async function state(app: Driver, name: string, values: Record<string, string>): Promise<void> {
  for (const [label, value] of Object.entries(values)) {
    const control = rule(app, name).getByLabel(label, { exact: true }).last();
    if (await control.evaluate(({ tagName }) => tagName === 'SELECT'))
      await control.selectOption({ label: value });
    else await control.fill(value).then(() => control.press('Tab'));
    await app.settle();
  }
}

export const tallies = (app: Driver) => app.page.locator('.tally:visible').allInnerTexts();
