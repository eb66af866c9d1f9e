export { writeReport } from './report';
export type { ReportRequest } from './report';
