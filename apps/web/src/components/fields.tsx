// Form fields, made from options as they are declared.
import { describeOption, isSolvkitError, parseOption } from '@solvkit/core';
import type { OptionSpec, OptionSpecs } from '@solvkit/core';
import { useId } from 'preact/hooks';
import type { Fields } from '../model/settings';

/** "ionicStrength" as "Ionic strength". */
function labelOf(name: string): string {
  const words = name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
  return name === 'ph' ? 'pH' : words[0].toUpperCase() + words.slice(1);
}

function whyWrong(spec: OptionSpec, value: string | undefined): string | undefined {
  try {
    if (value !== undefined) parseOption(spec, value, 'This');
    return undefined;
  } catch (error) {
    if (!isSolvkitError(error)) throw error;
    return error.message;
  }
}

interface FieldProps {
  readonly name: string;
  readonly spec: OptionSpec;
  readonly value?: string;
  /** What holds if the field is left empty. */
  readonly otherwise: unknown;
  readonly onChange: (value: string) => void;
}

function Field({ name, spec, value, otherwise, onChange }: FieldProps) {
  const id = useId();
  const fault = whyWrong(spec, value);
  const usual = typeof otherwise === 'number' ? String(Number(otherwise.toPrecision(6))) : String(otherwise ?? '');
  const unit = 'unit' in spec && spec.unit;
  const common = { id, value: value ?? '', 'aria-describedby': `${id}-help`, 'aria-invalid': fault !== undefined };
  const choices = spec.type === 'choice' ? spec.choices : spec.type === 'boolean' ? ['true', 'false'] : undefined;
  const spelt = (choice: string) => (spec.type === 'boolean' ? { true: 'yes', false: 'no' }[choice] : choice);
  const help = spec.type === 'number' || spec.type === 'integer' ? `${spec.help}; ${describeOption(spec)}` : spec.help;
  return (
    <div class="field" title={help}>
      <label for={id}>
        {labelOf(name)}
        {unit && <span class="aside"> ({unit})</span>}
      </label>
      {choices ? (
        <select
          {...common}
          class={value ? undefined : 'unset'}
          onChange={(event) => onChange(event.currentTarget.value)}
        >
          <option value="">{usual ? `(${spelt(usual)})` : '(default)'}</option>
          {choices.map((choice) => (
            <option key={choice} value={choice}>
              {spelt(choice)}
            </option>
          ))}
        </select>
      ) : (
        <input
          {...common}
          type="text"
          autocomplete="off"
          spellcheck={false}
          placeholder={usual}
          onInput={(event) =>
            onChange(spec.type === 'text' ? event.currentTarget.value : event.currentTarget.value.trim())
          }
        />
      )}
      <p id={`${id}-help`} class={fault ? 'help wrong' : 'help'}>
        {fault ?? help}
      </p>
    </div>
  );
}

interface FieldSetProps {
  readonly specs: OptionSpecs;
  readonly values: Fields;
  /** Put before each name, to give its key in `values`. */
  readonly prefix?: string;
  /** The values that hold now, which for an empty field are the file's own. */
  readonly standing?: Readonly<Record<string, unknown>>;
  readonly onChange: (values: Fields) => void;
}

export function FieldSet({ specs, values, prefix = '', standing, onChange }: FieldSetProps) {
  const change = (key: string, value: string) =>
    onChange(Object.fromEntries(Object.entries({ ...values, [key]: value }).filter(([, text]) => text !== '')));
  return (
    <>
      {Object.entries(specs).map(([name, spec]) => (
        <Field
          key={name}
          name={name}
          spec={spec}
          value={values[prefix + name]}
          otherwise={(typeof standing?.[name] === 'object' ? undefined : standing?.[name]) ?? spec.default}
          onChange={(value) => change(prefix + name, value)}
        />
      ))}
    </>
  );
}
