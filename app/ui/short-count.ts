const compact = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });

/** "1.05M". */
export const shortCount = (count: number) => compact.format(count);
