/**
 * The offered type that an Accept header likes best, if it takes any. The narrowest range that matches gives the weight.
 * At equal weight a named type beats a wildcard, and an earlier one a later.
 */
export function preferredType(accept: string | undefined, offers: string[]): string | undefined {
  const ranges = (accept ?? '')
    .toLowerCase()
    .split(',')
    .map((entry) => ({
      type: entry.split(';')[0].trim(),
      weight: Number(/;\s*q=([\d.]+)/.exec(entry)?.[1] ?? 1),
    }));
  const wishes = offers.map((offer) => {
    const places = [offer, offer.replace(/\/.*/, '/*'), '*/*'].map((type) =>
      ranges.findIndex((range) => range.type === type),
    );
    const width = places.findIndex((place) => place >= 0);
    return { offer, width, place: places[width], weight: ranges[places[width]]?.weight };
  });
  return wishes
    .filter(({ weight }) => weight > 0)
    .sort((a, b) => b.weight - a.weight || a.width - b.width || a.place - b.place)[0]?.offer;
}
