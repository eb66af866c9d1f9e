// Results in words, the same in the terminal, on the page and in reports.
export { check, comparisonRows, conclusions, disagreements, failures, notRun } from './comparison';
export { heading, savedHeading } from './heading';
export { brief, duration, grouped, plain, summarise, withUncertainty } from './numbers';
