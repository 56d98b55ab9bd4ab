/** A port or a register's value as every message writes it, such as `0x3F8`. */
export function hex(value: number, digits = 2): string {
  return `0x${value.toString(16).toUpperCase().padStart(digits, "0")}`;
}
