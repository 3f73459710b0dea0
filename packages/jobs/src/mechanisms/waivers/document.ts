/** What waivers gain, or would gain, and at what price. */
import { counted, type Document, type Fact, field, figure, section, table } from '@smcut/report';
import type { Outcome } from '../../outcomes/outcome.js';
import { changesTable } from '../../parts/changes.js';
import { advice, type DocumentOptions } from '../../parts/context.js';
import { rankChart } from '../../parts/outcome.js';
import type { WaiverFields, WaiverGain } from './outcome.js';

const gainText = ({ better, firstChoices }: WaiverGain): string =>
  `${counted(better, 'student')} better off and none worse, with ${counted(firstChoices, 'more first choice')}`;

export const waiverGainFact = (gain: WaiverGain | undefined, options: DocumentOptions): Fact | undefined =>
  gain && ['Waivers', advice(`\`waivers: all\` would leave ${gainText(gain)}`, options)];

export function describeWaivers({
  waived = [],
  waivers,
  standing,
  market,
  moved,
}: Outcome & WaiverFields): Pick<Document, 'facts' | 'blocks'> & { under?: string } {
  if (!waivers) return { facts: [] };
  const { consenting, gained, lost, plain, withFullConsent } = waivers;
  const passed = new Set(waived.map(({ student }) => student)).size;
  const [before, after] = [plain, standing].map(({ rankCounts }) => rankCounts[0] ?? 0);
  return {
    under: 'waivers',
    facts: [
      [
        'Waivers',
        `${consenting < market.students ? `${figure(consenting)} of` : 'all'} ${figure(market.students)} consent`,
      ],
      [
        'Gain',
        `${figure(gained.length)} better off than under plain deferred acceptance, ${lost.length > 0 ? figure(lost.length) : 'none'} worse; first choices ${figure(before)} → ${figure(after)}`,
      ],
      [
        'Passed over',
        // Below the top, a seat may depend on who consents.
        passed === 0
          ? 'nobody'
          : `${counted(passed, 'student')}, by their own consent; ${moved.length === 0 ? 'they lost nothing by it' : 'none could have had that seat in any case'}`,
      ],
      ['Price', 'not strategy-proof: a list that is not truthful can pay'],
      withFullConsent && ['Full consent', `would leave ${gainText(withFullConsent)}`],
    ],
    blocks: [
      section(
        'Who gained from the waivers',
        'Beside plain deferred acceptance, which places the same students.',
        {
          ...rankChart(standing, plain),
          ...(gained.length + lost.length > 0 && {
            before: { name: 'Without waivers', counts: plain.rankCounts },
          }),
        },
        changesTable({
          title: 'Gained from the waivers',
          sheet: 'gained',
          briefRows: 5,
          rows: gained,
          empty: 'Nobody.',
        }),
        changesTable({
          title: 'Worse off, by the objective or the constraints',
          sheet: 'lost',
          briefRows: 5,
          rows: lost,
        }),
      ),
      section(
        'Whose priority was passed over',
        'Each consented. Had they not, others would have lost a seat there, and they would still not have had one.',
        table({
          title: 'Passed over',
          sheet: 'waived',
          only: 'page',
          rows: waived,
          empty: 'Nobody’s.',
          columns: [field('student', 'Student'), field('school', 'At')],
        }),
      ),
    ],
  };
}
