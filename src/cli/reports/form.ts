import type { Fault } from '../../run/outputs/listener.js';
import type { FileReport, Report } from '../../run/outputs/report.js';

/** One kind of report. Each method gives the lines to print now. */
export interface ReportForm {
  fault?(fault: Fault): string[];
  /** Without this, a failed input is told on standard error. */
  failure?(file: Pick<FileReport, 'file' | 'failure'>): string[];
  /** `areLists` says that each input was one item which mostly consists of a list. */
  conclude(report: Report, areLists: boolean): string[];
}
