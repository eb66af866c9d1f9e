import type { AnyMethod } from '@solvkit/core';
import { methods as gaussBonnet } from '@solvkit/gauss-bonnet/method';
import { methods as powerDiagram } from '@solvkit/power-diagram/method';

export const areaMethods: readonly AnyMethod[] = [...powerDiagram, ...gaussBonnet];
