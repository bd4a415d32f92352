import type { FaultEvent } from '../../../src/fault/fault.js';
import { frameAt } from './frames.js';

// Chromium tells of some mistakes only in the Issues panel of its tools, and not on the console.

interface Located {
  sourceCodeLocation?: { url: string; lineNumber: number; columnNumber: number };
}

export interface Issue {
  details: {
    deprecationIssueDetails?: Located & { type: string };
    contentSecurityPolicyIssueDetails?: Located & {
      violatedDirective: string;
      blockedURL?: string;
      isReportOnly: boolean;
      contentSecurityPolicyViolationType: string;
    };
  };
}

/** A deprecation, or a violation of a content security policy that is no error on the page's console. */
export function faultOfIssue({ details }: Issue, isOfWorker: boolean): FaultEvent | undefined {
  const { deprecationIssueDetails: deprecation, contentSecurityPolicyIssueDetails: violation } = details;
  if (deprecation) {
    const message = `The page uses a feature that the browser has deprecated: ${deprecation.type}`;
    return faultAt(deprecation, 'warning', 'BROWSER_DEPRECATION', message);
  }
  if (!violation) return undefined;
  const { violatedDirective, blockedURL, isReportOnly, contentSecurityPolicyViolationType: type } = violation;
  if (!isReportOnly && !isOfWorker && !type.includes('Eval')) return undefined;
  const what = blockedURL || type.replace(/^k|Violation$/g, '').toLowerCase();
  const message = `The page violates ${violatedDirective} of its ${isReportOnly ? 'report-only ' : ''}content security policy: ${what}`;
  return faultAt(violation, isReportOnly ? 'warning' : 'error', 'CSP_VIOLATION', message);
}

function faultAt(
  { sourceCodeLocation }: Located,
  level: FaultEvent['level'],
  code: string,
  message: string,
): FaultEvent {
  return {
    level,
    channel: 'console',
    message,
    args: [message],
    given: { code },
    trace: { stack: frameAt(sourceCodeLocation) },
  };
}
