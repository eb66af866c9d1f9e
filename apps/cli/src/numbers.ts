import { display } from '@solvkit/core';

export const { brief, duration, grouped, plain, summarise, withUncertainty } = display;
