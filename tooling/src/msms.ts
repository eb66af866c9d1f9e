/** Completes "apt-get install …" in a hint: Debian has no MSMS, and conda-forge does. */
export const MSMS_SOURCE = 'has none; run micromamba install -c conda-forge msms';
