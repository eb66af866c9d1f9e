// The page's table and plots as one HTML file, with no script and nothing to fetch.
import { differencesOf } from '@solvkit/analysis';
import type { RefinementPoint } from '@solvkit/analysis';
import type { Comparison, Problem, Registry } from '@solvkit/core';
import { parseHTML } from 'linkedom';
import { render } from 'preact-render-to-string';
import { refinementFigure } from './figures/refinement';
import { withAtomNames } from './model/differences';
import type { Differences, Outcome } from './model/outcome';
import { shellWords } from './model/settings';
import { DifferencesPlot } from './results/differences';
import { Figure, FigureKind } from './results/figure';
import type { FigureProps } from './results/figure';
import { Conclusions, Heading } from './results/summary';
import { Values, ValueTable } from './results/values';
import base from './styles/base.css?inline';
import results from './styles/results.css?inline';

export interface ReportRequest extends Pick<Outcome, 'name' | 'heading'> {
  readonly registry: Registry;
  readonly problem: Problem;
  readonly comparison: Comparison;
  readonly refinement: readonly RefinementPoint[];
  /** The words of the command that made it. */
  readonly command: readonly string[];
}

const WIDTH = 760;

/** The markup is the document's own serialisation, in which text from a file is already escaped. */
function StillFigure({ draw }: FigureProps) {
  const svg = draw({ width: WIDTH, document: parseHTML('<html></html>').document });
  return <div class="figure" dangerouslySetInnerHTML={{ __html: svg.outerHTML }} />;
}

/** For each quantity per atom, the two methods that are furthest apart. */
function worstDifferences({ registry, problem, comparison }: ReportRequest): Differences[] {
  return comparison.verdicts.flatMap(({ quantity, pairs: [worst] }) => {
    const { per, label, vector } = registry.quantity(quantity);
    if (per !== 'atom' || !worst) return [];
    const { methods } = worst;
    const [a, b] = methods.flatMap((id) => comparison.results.filter(({ method }) => method === id));
    const { solute } = registry.plan(problem, { method: a.method, quantities: [quantity], options: a.options }).job
      .problem;
    const found = differencesOf(a.quantities[quantity], b.quantities[quantity], vector);
    return [withAtomNames(solute, { ...found, label, methods, unit: a.quantities[quantity].unit })];
  });
}

function Report(request: ReportRequest) {
  const { name, heading, registry, comparison, refinement, command } = request;
  const quantities = comparison.verdicts.map(({ quantity }) => registry.quantity(quantity));
  const notes = [...new Set(comparison.results.flatMap(({ warnings }) => warnings))];
  const outcome = { name, heading, notes, quantities, comparison, refinement, pending: [] };
  const refined = quantities.filter((each) =>
    refinement.some(({ quantity, error }) => quantity === each.name && error),
  );
  const differences = worstDifferences(request);
  return (
    <main class="report">
      <Heading outcome={outcome} />
      <Conclusions outcome={outcome} />
      <div class="card">
        <Values outcome={outcome} />
      </div>
      <section class="card">
        <h2>Table</h2>
        <ValueTable outcome={outcome} />
      </section>
      {refined.length > 0 && (
        <section class="card">
          <h2>Error against time</h2>
          {refined.map((each) => (
            <Figure key={each.name} name={each.name} draw={refinementFigure(outcome, each.name, each.label)} />
          ))}
        </section>
      )}
      {differences.length > 0 && (
        <section class="card">
          <h2>Differences by atom</h2>
          {differences.map((each) => (
            <DifferencesPlot key={each.label} differences={each} />
          ))}
        </section>
      )}
      <footer class="aside">
        Made by solvkit {import.meta.env.VERSION}: <code>{shellWords(command)}</code>
      </footer>
    </main>
  );
}

export function writeReport(request: ReportRequest): string {
  const page = (
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'" />
        <title>{request.name}: solvkit compare</title>
        <style dangerouslySetInnerHTML={{ __html: base + results }} />
      </head>
      <body>
        <FigureKind.Provider value={StillFigure}>
          <Report {...request} />
        </FigureKind.Provider>
      </body>
    </html>
  );
  return `<!doctype html>\n${render(page)}\n`;
}
