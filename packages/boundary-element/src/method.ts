export const methods = [];
