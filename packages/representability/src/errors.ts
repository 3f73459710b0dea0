import { CodedError, type Placement } from '@smcut/lattice';
import type { SecondOrderCertificate } from './certificate.js';
import type { Constraint } from './requirements.js';

/** A term, constraint or option that does not make sense. */
export class ModelError extends CodedError {
  override readonly name = 'ModelError';
}

/** No stable matching meets the constraints. */
export class InfeasibleError extends CodedError {
  override readonly name = 'InfeasibleError';

  /** @param conflict Constraints that cannot all be met, though they could if any one were dropped. */
  constructor(readonly conflict: readonly Constraint[]) {
    const list = conflict.map((constraint) => constraint.description).join('; ');
    super(
      `no stable matching meets ${conflict.length === 1 ? 'this constraint' : 'these constraints together'}: ${list}`,
      { code: 'infeasible' },
    );
  }
}

/** No cut graph has this objective. */
export class NotRepresentableError extends CodedError {
  override readonly name = 'NotRepresentableError';

  constructor(
    objective: string,
    readonly certificate: SecondOrderCertificate,
  ) {
    super(
      `"${objective}" is not minimum cut representable: it has a second differential of ${certificate.differential}`,
      { code: 'not-representable' },
    );
  }
}

/** The caller's function threw, or did not return what it should. */
export class EvaluationError extends CodedError {
  override readonly name = 'EvaluationError';

  /** @param matching The matching that it was given. */
  constructor(
    fault: string,
    readonly matching: readonly Placement[],
    options?: ErrorOptions,
  ) {
    const seats = matching.slice(0, 20).map(({ student, school }) => `${student} → ${school ?? 'unplaced'}`);
    const rest = matching.length > seats.length ? ` and ${matching.length - seats.length} more` : '';
    super(`${fault}, on the matching ${seats.join(', ')}${rest}`, { ...options, code: 'evaluation-failed' });
  }
}
