import { EXAMPLES } from '../model/examples';
import { NO_SETTINGS, sameSettings, writeLink } from '../model/settings';
import { edit, example, openExample, openFiles, settings } from '../state/session';
import { FileButton } from './controls';

const VIEWER_LICENSES = new URL('../../viewer/dist/licenses.txt', import.meta.url).href;

function LinkedSettings() {
  if (example.value || sameSettings(settings.value, NO_SETTINGS)) return null;
  const pairs = [...new URLSearchParams(writeLink({ settings: settings.value }))];
  return (
    <p class="notice">
      <span>
        This link holds settings for your file: <code>{pairs.map((pair) => pair.join(' = ')).join('; ')}</code>
      </span>
      <button type="button" onClick={() => edit({ ...NO_SETTINGS, points: undefined })}>
        Clear them
      </button>
    </p>
  );
}

export function Welcome() {
  return (
    <main class="welcome">
      <h1>Drop in a molecule and watch the methods agree</h1>
      <p class="lead">
        Surface area, volume and electrostatics in water. Each number comes with its error, and is checked by an
        independent method.
      </p>
      <LinkedSettings />
      <div class="target">
        <p>Drop a file anywhere on this page, or</p>
        <FileButton onFiles={openFiles} primary>
          Choose a file…
        </FileButton>
        <p class="aside">
          PDB, mmCIF, BinaryCIF, PQR, GRO, XYZ, MOL2, SDF, XYZR or CSV, gzipped or not; a problem or a saved result in
          JSON
        </p>
      </div>
      <h2>Or try an example</h2>
      <ul class="examples">
        {EXAMPLES.map((each) => (
          <li key={each.id}>
            <button type="button" onClick={() => void openExample(each)}>
              <strong>{each.title}</strong>
              <span class="aside">{each.about}</span>
            </button>
          </li>
        ))}
      </ul>
      <footer class="aside">
        solvkit {import.meta.env.VERSION}, built with <a href="licenses.txt">Preact and Observable Plot</a>, and{' '}
        <a href={VIEWER_LICENSES}>Mol*</a>
      </footer>
    </main>
  );
}
