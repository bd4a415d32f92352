/** Groups the digits without `Intl`, whose first use is slow. */
export function numeral(number: number): string {
  return String(number).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function count(number: number, noun: string): string {
  return `${numeral(number)} ${noun}${number === 1 ? '' : 's'}`;
}

export function totalOf(items: readonly { count: number }[]): number {
  return items.reduce((sum, item) => sum + item.count, 0);
}
