import { display } from '@solvkit/core';

export const { brief, duration, plain, summarise, withUncertainty } = display;
